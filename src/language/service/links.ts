import fs from 'node:fs';
import { namedFile } from '../compile/bind';
import { PRESET_EXTENSION } from '../preset-library';
import type { Span, ValueNode } from '../syntax/tree';
import { bindStatement } from './slots';
import { statementsOf, tokenize } from './tokens';

export interface FileLink {
  /** Without the quotes. */
  readonly span: Span;
  /** Absolute. It may not exist. */
  readonly path: string;
  readonly verb: string;
}

/** The files that the rules name. `folder` is where the preset is. */
export function fileLinks(text: string, folder: string): FileLink[] {
  return statementsOf(tokenize(text)).flatMap((statement) => {
    const bound = bindStatement(statement);
    return (bound?.slots ?? []).flatMap(({ token: { node, span, unclosed }, role, parameter }) => {
      const name = node && !unclosed && role !== 'key' && parameter?.kinds.includes('file') ? nameIn(node) : undefined;
      if (!bound || !name) return [];
      const verb = bound.rule.name;
      const named = namedFile(name, folder);
      const lacksExtension = verb === 'use' && !fs.existsSync(named) && fs.existsSync(named + PRESET_EXTENSION);
      const quotes = Number(node?.kind === 'text');
      const inside = { start: span.start + quotes, end: span.end - quotes };
      return [{ span: inside, path: lacksExtension ? named + PRESET_EXTENSION : named, verb }];
    });
  });
}

function nameIn(node: ValueNode): string | undefined {
  if (node.kind === 'word') return /\.\w+$/.test(node.text) ? node.text : undefined;
  const [only, ...others] = node.kind === 'text' ? node.parts : [];
  return only?.kind === 'literal' && others.length === 0 ? only.text : undefined;
}
