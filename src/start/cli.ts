#!/usr/bin/env node
declare const TAGLINE_VERSION: string;

async function runCommand(name = '', folder = '-'): Promise<void> {
  // A large folder is read on another core while the bundle loads.
  const readsFolder = (name === 'apply' || name === 'plan') && !folder.startsWith('-');
  const begun = readsFolder ? (await import('./begin-reading')).beginReading(folder) : undefined;
  // Even Node's own modules take time to load, and `--version` needs none.
  const { loadEngine } = await import('./load-bundle');
  if (name === 'dupes') await (await import('./compiled-code')).optimizeLater();
  const engine = loadEngine(/^[a-z][a-z-]*$/.test(name) ? `cli-${name}` : 'cli');
  process.exitCode = await engine.exports.runCommandLine(begun);
  // A command that was refused, or only printed its help, has compiled little of what it usually needs.
  if (process.exitCode === 0 && !process.argv.includes('--help')) engine.saveCompiled();
  // Node would first free its memory piece by piece, which the system does at once.
  process.once('beforeExit', () => process.exit());
}

const [first, second] = process.argv.slice(2);
if (first === '--version' || first === '-V') console.log(TAGLINE_VERSION);
else void runCommand(first, second);

export {};
