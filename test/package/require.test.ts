import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { temporaryFolder } from '../batch/support/sandbox';
import { builtProgram } from '../support/command-line';

const extension = builtProgram('extension.cjs');

/** An editor that gives `vscode` to `require` alone. Every member of it can be called, extended and looked into. */
const EDITOR = `
const fs = require('node:fs');
const Module = require('node:module');

const anything = new Proxy(function () {}, {
  get: (target, key) => (key === 'prototype' ? target.prototype : key === Symbol.toPrimitive ? String : anything),
  apply: () => anything,
});
const names = fs.readFileSync(process.argv[2], 'utf8').matchAll(/^\\s*export (?:class|namespace|enum|const) (\\w+)/gm);
const vscode = Object.fromEntries([...names].map(([, name]) => [name, anything]));
const log = [];
vscode.window = {
  createOutputChannel(name) {
    log.push(name);
    throw new Error('far enough');
  },
};
const load = Module._load;
Module._load = (name, ...rest) => (name === 'vscode' ? vscode : load(name, ...rest));

const { activate } = require(process.argv[3]);
try {
  activate({ subscriptions: [] });
} catch (error) {
  console.log(JSON.stringify([...log, error.message]));
}
`;

test('the built extension loads in an editor that gives vscode only to require', () => {
  const folder = temporaryFolder();
  fs.writeFileSync(`${folder}/editor.cjs`, EDITOR);

  const types = 'node_modules/@types/vscode/index.d.ts';
  const said = execFileSync(process.execPath, [`${folder}/editor.cjs`, types, extension]);
  expect(JSON.parse(String(said))).toEqual(['Tagline', 'far enough']);
  // Neither does the code that runs later import it.
  const imports = /(?:from ?|import ?\(?)"vscode"/;
  const built = fs.readdirSync(path.dirname(extension)).filter((name) => /\.c?js$/.test(name));
  expect(built).toContain('editor.cjs');
  expect(built.filter((name) => imports.test(fs.readFileSync(path.join(extension, '..', name), 'utf8')))).toEqual([]);
});
