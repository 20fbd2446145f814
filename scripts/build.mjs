// Bundles everything into dist/. `node scripts/build.mjs cli` builds the command line alone.
import { build } from 'esbuild';
import fs from 'node:fs';
import { writeManifest } from './manifest.mjs';
import { writeIfChanged } from './write-if-changed.mjs';

const onlyCli = process.argv[2] === 'cli';
const { version } = JSON.parse(fs.readFileSync('package.json', 'utf8'));
const present = (entries) => Object.fromEntries(entries.filter(([, file]) => fs.existsSync(file)));
const panels = fs.existsSync('src/webview') ? fs.readdirSync('src/webview') : [];

const common = { bundle: true, write: false, outdir: 'dist', logLevel: 'warning', minifySyntax: true };
const node = { ...common, platform: 'node', target: 'node20', define: { TAGLINE_VERSION: JSON.stringify(version) } };

// Modules split into chunks, so that a process loads only the code that its job needs.
const processes = {
  ...node,
  format: 'esm',
  splitting: true,
  chunkNames: 'chunk-[name]-[hash]',
  banner: {
    js: "import { createRequire as __createRequire } from 'node:module';\nconst require = __createRequire(import.meta.url);",
  },
  entryPoints: present((onlyCli ? ['cli'] : ['cli', 'worker', 'server']).map((name) => [name, `src/${name}/main.ts`])),
};
const extension = {
  ...node,
  format: 'cjs',
  external: ['vscode'],
  outExtension: { '.js': '.cjs' },
  entryPoints: present([['extension', 'src/extension.ts']]),
};
const webviews = {
  ...common,
  platform: 'browser',
  target: 'chrome130',
  format: 'esm',
  minify: true,
  loader: { '.ttf': 'file' },
  entryPoints: present(panels.map((name) => [`webview/${name}`, `src/webview/${name}/main.ts`])),
};

if (!onlyCli) writeManifest();
const results = await Promise.all(
  (onlyCli ? [processes] : [processes, extension, webviews]).map((options) => build(options)),
);
const outputs = results.flatMap((result) => result.outputFiles);
// Chunks first: an entry point must never name a chunk that is not there yet.
outputs.sort((a, b) => Number(b.path.includes('chunk-')) - Number(a.path.includes('chunk-')));
for (const { path, contents } of outputs) writeIfChanged(path, contents, path.endsWith('cli.js') ? 0o755 : 0o644);
