import { findRule } from '../catalog/lookup';
import { parsePreset } from '../syntax/parser';
import type { PresetTree } from '../syntax/tree';
import { endsStatement, tokenize, type Token } from './tokens';

/**
 * Indents blocks, puts one space between arguments and writes verbs in small letters. Lines stay lines, and nothing in
 * quotes or backticks changes. A preset that does not parse comes back as it is.
 */
export function format(text: string, indent = '  '): string {
  const tree = parsePreset(text);
  if (tree.diagnostics.length > 0) return text;
  const tokens = tokenize(text);
  const lineEnd = tokens.find(({ kind }) => kind === 'line-end')?.text ?? '\n';
  const lines: string[] = [];
  let line = '';
  let depth = 0;
  for (const [index, token] of tokens.entries()) {
    const before = tokens[index - 1];
    if (token.kind === 'line-end') {
      if (line !== '' || (lines.at(-1) ?? '') !== '') lines.push(line);
      line = '';
      continue;
    }
    if (token.text === '}') depth--;
    line += line === '' ? indent.repeat(depth) : gap(text, before!, token);
    line += spelled(token, before === undefined || endsStatement(before));
    if (token.text === '{') depth++;
  }
  if (line !== '') lines.push(line);
  else if (lines.at(-1) === '') lines.pop();
  const formatted = lines.map((kept) => kept + lineEnd).join('');
  return meaningOf(parsePreset(formatted)) === meaningOf(tree) ? formatted : text;
}

function gap(text: string, before: Token, token: Token): string {
  // Comments at the ends of lines are often lined up by hand.
  if (token.kind === 'comment') return text.slice(before.span.end, token.span.start) || ' ';
  if (token.inCondition) return before.text === '(' || token.text === ')' ? '' : ' ';
  return before.text === '=' || token.text === '=' ? '' : ' ';
}

function spelled({ kind, text }: Token, startsStatement: boolean): string {
  if (kind === 'comment') return text.trimEnd();
  return startsStatement && (findRule(text) || /^(?:when|else)$/i.test(text)) ? text.toLowerCase() : text;
}

function meaningOf({ statements, diagnostics }: PresetTree): string {
  return JSON.stringify([statements, diagnostics.length], (key, value: unknown) => {
    if (key === 'verb') return (value as { text: string }).text.toLowerCase();
    return key === 'span' ? undefined : value;
  });
}
