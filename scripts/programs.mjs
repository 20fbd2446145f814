// Finding and running other programs. Works before `npm ci`.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';

const WINDOWS = process.platform === 'win32';

/** Ends a script with its message alone, without a stack. */
export class SetupError extends Error {}

export async function runScript(main) {
  try {
    await main();
  } catch (error) {
    if (!(error instanceof SetupError)) throw error;
    console.error(error.message);
    process.exitCode = 1;
  }
}

/** The first of these names or paths that is a program. */
export function findProgram(...names) {
  const folders = (process.env.PATH ?? '').split(path.delimiter).filter(Boolean);
  const endings = WINDOWS ? ['.exe', '.cmd'] : [''];
  const onPath = (name) => folders.flatMap((folder) => endings.map((ending) => path.join(folder, name + ending)));
  return names.flatMap((name) => (path.isAbsolute(name) ? [name] : onPath(name))).find(isProgram);
}

function isProgram(file) {
  try {
    fs.accessSync(file, fs.constants.X_OK);
    return fs.statSync(file).isFile();
  } catch {
    return false;
  }
}

/** Shows the program's output, and tells whether it succeeded. */
export function succeeds(program, args, options = {}) {
  const file = findProgram(program) ?? program;
  // Windows starts a .cmd file only through a shell.
  const shell = file.endsWith('.cmd');
  const quote = (word) => (shell ? `"${word}"` : word);
  return spawnSync(quote(file), args.map(quote), { stdio: 'inherit', shell, ...options }).status === 0;
}

export function run(program, args, options) {
  if (!succeeds(program, args, options)) {
    throw new SetupError(`"${[path.basename(program), ...args].join(' ')}" failed; its own message is above.`);
  }
}
