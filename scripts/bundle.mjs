import { build, transform } from 'esbuild';
import { isAscii } from 'node:buffer';
import fs from 'node:fs';
import path from 'node:path';
import { nativeModules } from './native-modules.mjs';
import { thirdPartyNotices } from './notices.mjs';
import { readJson, writeIfChanged } from './project-files.mjs';

/** Large packages that few runs need. Each gets a file of its own, so that the other runs need not read it. */
const APART = [
  '@jitl/quickjs-singlefile-mjs-release-sync',
  'any-ascii',
  'chardet',
  'exifr',
  'htmlparser2',
  'iconv-lite',
  'postal-mime',
  'quickjs-emscripten-core',
  'unpdf',
  'utif2',
  'vscode-languageserver/node',
];
const EDITOR_APART = ['vscode-languageclient/node'];

/**
 * Bundles the programs into `outdir`, and returns the files that it made. Without `editor`, it leaves out the extension
 * and its panels.
 */
export async function bundle(outdir, { editor = true } = {}) {
  const common = { bundle: true, write: false, metafile: true, outdir, logLevel: 'warning' };
  const builds = [
    bundleOptions({ engine: 'src/start/engine.ts', ...(editor && { editor: 'src/extension.ts' }) }),
    starterOptions(['cli', 'worker', 'thread', 'server'], '.js'),
    packageOptions(editor ? [...APART, ...EDITOR_APART] : APART),
    ...(editor ? [starterOptions(['extension'], '.cjs'), webviewOptions()] : []),
  ];
  const results = await Promise.all(builds.map((options) => build({ ...common, ...options })));
  const [bundles, ...others] = results;

  const assets = Object.entries(readJson('src/files/assets.json'));
  const outputs = [
    { path: path.resolve(outdir, 'package.json'), contents: '{ "type": "commonjs" }\n' },
    ...[...assets, ...nativeModules()].map(([name, source]) => ({
      path: path.resolve(outdir, 'assets', name),
      contents: fs.readFileSync(source),
    })),
    ...bundles.outputFiles.map((output) => ({ path: output.path, contents: inAscii(output.text) })),
    ...others.flatMap((result) => result.outputFiles),
  ];
  if (editor) {
    const sources = [...results.flatMap(({ metafile }) => shippedInputs(metafile)), ...assets.map(([, file]) => file)];
    // The packages of koffi's modules carry no licence text of their own.
    sources.push('node_modules/koffi/index.js');
    outputs.push({ path: path.resolve(outdir, 'THIRD-PARTY-NOTICES.txt'), contents: thirdPartyNotices(sources) });
  }
  for (const output of outputs) {
    writeIfChanged(output.path, output.contents, path.basename(output.path) === 'cli.js' ? 0o755 : 0o644);
  }
  return outputs.map((output) => output.path);
}

function nodeOptions(extension) {
  const { version, homepage = '' } = readJson('package.json');
  return {
    platform: 'node',
    format: 'cjs',
    target: 'node20',
    outExtension: { '.js': extension },
    // Names stay, so that a stack trace can be read.
    minifySyntax: true,
    minifyWhitespace: true,
    lineLimit: 200,
    supported: { 'dynamic-import': false },
    external: ['vscode'],
    define: {
      TAGLINE_VERSION: JSON.stringify(version),
      TAGLINE_HOMEPAGE: JSON.stringify(homepage),
      'import.meta.url': 'bundleUrl',
    },
  };
}

/** A bundle is one function, which `src/start/load-bundle.ts` compiles and calls. */
function bundleOptions(entryPoints) {
  return {
    ...nodeOptions('.cjs'),
    entryPoints,
    plugins: [standIns, withoutRawTemplates],
    banner: { js: "(function (module, require, bundleUrl) {'use strict';" },
    footer: { js: '})' },
  };
}

function starterOptions(names, extension) {
  return { ...nodeOptions(extension), entryPoints: names.map((name) => `src/start/${name}.ts`) };
}

const fileOfPackage = (name) => `package-${name.replace('@', '').replaceAll('/', '-')}`;

function packageOptions(names) {
  return {
    ...nodeOptions('.cjs'),
    entryPoints: Object.fromEntries(names.map((name) => [fileOfPackage(name), name])),
    banner: { js: "'use strict';const bundleUrl=require('node:url').pathToFileURL(__filename).href;" },
  };
}

/** What the source gets in place of these imports, so that a start does less. */
const STAND_INS = new Map([
  // A package's own file is loaded when the package is first imported.
  ...[...APART, ...EDITOR_APART].map((name) => {
    const file = JSON.stringify(`./${fileOfPackage(name)}.cjs`);
    return [name, `export * from ${file}; export { default } from ${file};`];
  }),
  // esbuild would copy all members of this module for each of the many files that import it.
  ['node:fs', "export default require('node:fs');"],
  // This one is slow to load, and most runs call none of its functions.
  [
    'node:crypto',
    ['createDecipheriv', 'createHash', 'randomBytes', 'randomInt', 'randomUUID', 'timingSafeEqual']
      .map((name) => `export function ${name}(...given) { return require('node:crypto').${name}(...given); }`)
      .join('\n'),
  ],
]);

const standIns = {
  name: 'stand-ins',
  setup(bundler) {
    const namespace = 'stand-in';
    const filter = new RegExp(`^(${[...STAND_INS.keys()].join('|')})$`);
    bundler.onResolve({ filter: /./, namespace }, (from) => ({ path: from.path, external: true }));
    bundler.onResolve({ filter }, (from) =>
      from.importer.endsWith('.ts') ? { path: from.path, namespace } : undefined,
    );
    bundler.onLoad({ filter, namespace }, (from) => ({ contents: STAND_INS.get(from.path) }));
  },
};

/** An escape would change what `String.raw` gives, so such templates become plain calls before `inAscii` sees them. */
const withoutRawTemplates = {
  name: 'without-raw-templates',
  setup(bundler) {
    bundler.onLoad({ filter: /\.[cm]?[jt]s$/, namespace: 'file' }, async ({ path: file }) => {
      const source = fs.readFileSync(file);
      if (isAscii(source) || !source.includes('.raw`')) return undefined;
      const options = { loader: file.endsWith('.ts') ? 'ts' : 'js', supported: { 'template-literal': false } };
      return { contents: (await transform(source, options)).code };
    });
  },
};

/** Node reads ASCII several times faster than UTF-8. esbuild escapes strings itself, but not regular expressions. */
function inAscii(code) {
  return code.replace(/\\\\|\\?([\x80-\uffff])/g, (whole, unit) =>
    unit ? `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}` : whole,
  );
}

function webviewOptions() {
  const panels = fs.existsSync('src/webview') ? fs.readdirSync('src/webview') : [];
  return {
    platform: 'browser',
    format: 'esm',
    target: 'chrome130',
    minify: true,
    loader: { '.ttf': 'file' },
    assetNames: 'webview/[name]-[hash]',
    entryPoints: present(panels.map((name) => [`webview/${name}`, `src/webview/${name}/main.ts`])),
  };
}

function present(entries) {
  return Object.fromEntries(entries.filter(([, file]) => fs.existsSync(file)));
}

function shippedInputs(metafile) {
  const names = Object.values(metafile.outputs).flatMap(({ inputs }) => Object.keys(inputs));
  return names.filter((name) => !name.startsWith('stand-in:'));
}
