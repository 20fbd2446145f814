import SNIPPETS from '../../../syntaxes/rules.snippets.json';
import type { Span } from '../syntax/tree';
import type { Completion } from './completion-item';
import { codeBlock } from './documentation';

/** The snippets have no prefix of their own, with which the editor would offer them in the middle of a rule too. */
export function completeSnippets(span: Span): Completion[] {
  return Object.entries(SNIPPETS).map(([label, { description, body }]) => {
    const snippet = body.join('\n');
    const text = snippet.replace(/\$\{\d(?::([^}]*)|\|([^,]*)[^}]*)\}/g, '$1$2').replaceAll('\\$', '$');
    const documentation = `${description}\n\n${codeBlock(text)}`;
    return { label, kind: 'snippet', span, text, snippet, summary: description, documentation };
  });
}
