#!/usr/bin/env node
declare const TAGLINE_VERSION: string;

async function runCommand(name = ''): Promise<void> {
  // Even Node's own modules take time to load, and `--version` needs none.
  const { loadEngine } = await import('./load-bundle');
  if (name === 'dupes') await (await import('./compiled-code')).optimizeLater();
  const engine = loadEngine(/^[a-z][a-z-]*$/.test(name) ? `cli-${name}` : 'cli');
  process.exitCode = await engine.exports.runCommandLine();
  // A command that was refused, or only printed its help, has compiled little of what it usually needs.
  if (process.exitCode === 0 && !process.argv.includes('--help')) engine.saveCompiled();
  // Node would first free its memory piece by piece, which the system does at once.
  process.once('beforeExit', () => process.exit());
}

const [first] = process.argv.slice(2);
if (first === '--version' || first === '-V') console.log(TAGLINE_VERSION);
else void runCommand(first);

export {};
