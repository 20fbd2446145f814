// The tests run `src/` as plain ES modules, which Node loads itself. Vitest's own loader turns every use of an import into
// a call of a getter, and holds each module's source map in memory.
import { build } from 'esbuild';
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { writeIfChanged } from './project-files.mjs';

const ROOT = path.resolve(import.meta.dirname, '..');
const SOURCE = path.join(ROOT, 'src');
const COMPILED = path.join(ROOT, 'node_modules/.cache/tagline-source');

const compiledPath = (file) => path.join(COMPILED, `${path.relative(ROOT, file).replace(/\.ts$/, '')}.mjs`);
const isFile = (file) => fs.statSync(file, { throwIfNoEntry: false })?.isFile();

function fileOf(specifier, importer) {
  const named = path.resolve(path.dirname(importer), specifier);
  return [`${named}.ts`, named, path.join(named, 'index.ts')].find(isFile);
}

/** Node wants whole file names in imports, and JSON only with an attribute. */
function forNode(code, file) {
  const replaceImport = (whole, lead, specifier) => {
    const target = fileOf(specifier, file);
    if (!target) return whole;
    if (target.endsWith('.json'))
      writeIfChanged(compiledPath(target), `export default ${fs.readFileSync(target, 'utf8')}`);
    return `${lead}"${pathToFileURL(target.endsWith('.js') ? target : compiledPath(target)).href}"`;
  };
  return code
    .replace(/(\bfrom |\bimport[ (])"(\.[^"]*)"/g, replaceImport)
    .replaceAll('import.meta.url', JSON.stringify(pathToFileURL(file)));
}

/** Vitest's global setup. */
export default async function compileSource() {
  const { outputFiles } = await build({
    absWorkingDir: ROOT,
    entryPoints: ['src/**/*.ts'],
    outbase: ROOT,
    outdir: COMPILED,
    outExtension: { '.js': '.mjs' },
    format: 'esm',
    target: 'node20',
    sourcemap: true,
    sourcesContent: false,
    write: false,
  });
  for (const { path: output, text } of outputFiles) {
    const file = path.join(ROOT, path.relative(COMPILED, output).replace(/\.mjs$/, '.ts'));
    writeIfChanged(output, output.endsWith('.mjs') ? forNode(text, file) : text);
  }
}

/** A Vite plugin that leads the tests' imports to those modules. Only Vitest's own loader can replace or reload one. */
export const useCompiledSource = {
  name: 'use-compiled-source',
  enforce: 'pre',
  resolveId(specifier, importer) {
    if (!importer || !specifier.startsWith('.') || path.resolve(importer).startsWith(SOURCE)) return undefined;
    const file = fileOf(specifier, importer);
    if (!file?.startsWith(SOURCE) || !file.endsWith('.ts')) return undefined;
    return /\bvi\.(mock|resetModules)\(/.test(fs.readFileSync(importer, 'utf8')) ? undefined : compiledPath(file);
  },
};
