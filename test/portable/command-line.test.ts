/** What must hold on every system and volume. It needs no outside program, so that it can run on all of them. */
import fs from 'node:fs';
import { expect, test } from 'vitest';
import { fill, sandbox, snapshot } from '../batch/support/sandbox';
import { commandLine } from '../support/command-line';

const { tagline } = commandLine();

function succeed(...args: string[]) {
  const { status, stdout, stderr } = tagline(args);
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  return stdout;
}

test('a swap, a change of case and a new folder are applied and undone', () => {
  const box = sandbox(['a.txt', 'b.txt', 'case.txt', 'é.txt']);
  const old = box.files();
  fill(box.base, { 'names.csv': 'old,new\r\na.txt,b.txt\r\nb.txt,a.txt\r\ncase.txt,CASE.txt\r\né.txt,new/ü.txt\r\n' });
  succeed('apply', box.root, '--csv', `${box.base}/names.csv`);
  expect(box.files()).toEqual({
    'a.txt': 'b.txt',
    'b.txt': 'a.txt',
    'CASE.txt': 'case.txt',
    'new/ü.txt': old['é.txt'],
  });
  succeed('undo');
  expect(box.files()).toEqual(old);
});

test('the sample is tagged and renamed, and undo restores every byte', () => {
  const box = sandbox([]);
  fs.cpSync('media/sample', box.root, { recursive: true });
  const old = snapshot(box.root);
  const rules = ['only "*.mp3" "*.flac" "*.ogg" "*.m4a"', 'set %comment% "Tidied"', 'name "<Inc Nr:01>"'];
  succeed('apply', box.root, ...rules.flatMap((rule) => ['-e', rule]));
  expect(succeed('show', box.at('01.m4a'), box.at('02.mp3'), '--format', '%comment%')).toBe('Tidied\nTidied\n');
  succeed('undo');
  expect(box.files()).toEqual(old);
});

test('a name that is taken is refused', () => {
  const box = sandbox(['a.txt', 'b.txt']);
  const { status, stderr } = tagline(['apply', box.at('a.txt'), '-e', 'name "b"']);
  expect([status, box.files()]).toEqual([1, { 'a.txt': 'a.txt', 'b.txt': 'b.txt' }]);
  expect(stderr).toContain('exists already');
});

test('a listing is printed and applied, however its drive is spelled', () => {
  const box = sandbox(['a.txt', 'b.txt']);
  const whole = box.at('x.txt').replace(/^[A-Z]:/, (drive) => drive.toLowerCase());
  expect(succeed('list', box.root)).toBe('a.txt\nb.txt\n');
  fill(box.base, { 'clash.txt': `x.txt\n${whole}\n`, 'fine.txt': `y.txt\n${whole}\n` });
  expect(tagline(['plan', box.root, '--listing', `${box.base}/clash.txt`]).stderr).toContain(
    'is to become "x.txt" too',
  );
  succeed('apply', box.root, '--listing', `${box.base}/fine.txt`);
  expect(box.files()).toEqual({ 'y.txt': 'a.txt', 'x.txt': 'b.txt' });
});

test('a wildcard is expanded where no shell does it', () => {
  const box = sandbox(['a.txt', 'b.md']);
  const { status, stdout } = tagline(['show', box.at('*.txt'), '--format', '%filenameext%']);
  expect([status, stdout]).toEqual(process.platform === 'win32' ? [0, 'a.txt\n'] : [1, '']);
});
