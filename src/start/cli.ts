#!/usr/bin/env node
declare const TAGLINE_VERSION: string;

async function runCommand(name = ''): Promise<void> {
  // Even Node's own modules take time to load, and `--version` needs none.
  const { loadEngine } = await import('./load-bundle');
  const engine = loadEngine(/^[a-z][a-z-]*$/.test(name) ? `cli-${name}` : 'cli');
  process.exitCode = await engine.exports.runCommandLine();
  // A command that was refused, or only printed its help, has compiled little of what it usually needs.
  if (process.exitCode === 0 && !process.argv.includes('--help')) engine.saveCompiled();
}

const [first] = process.argv.slice(2);
if (first === '--version' || first === '-V') console.log(TAGLINE_VERSION);
else void runCommand(first);

export {};
