// Builds everything into dist/, or into `--outdir`. `node scripts/build.mjs cli` builds the command line alone, and
// `--clean` also removes what earlier builds and runs have left there.
import fs from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { bundle } from './bundle.mjs';
import { writeManifest } from './manifest.mjs';
import { writeStrings } from './strings.mjs';

const options = { clean: { type: 'boolean' }, outdir: { type: 'string', default: 'dist' } };
const { positionals, values } = parseArgs({ allowPositionals: true, options });

const editor = !positionals.includes('cli');
if (editor) {
  writeManifest();
  writeStrings();
}
// esbuild has printed its errors already.
const made = new Set(
  await bundle(values.outdir, { editor }).catch((error) => (error.errors ? process.exit(1) : Promise.reject(error))),
);
if (values.clean) {
  for (const name of fs.readdirSync(values.outdir, { recursive: true })) {
    const file = path.resolve(values.outdir, name);
    if (!made.has(file) && fs.statSync(file).isFile()) fs.rmSync(file);
  }
}
