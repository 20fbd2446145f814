// Writes the `contributes` and `activationEvents` of package.json, and package.nls.json, from the
// `manifest.json` of each feature under src/providers/, so that a feature is declared beside its code.
import fs from 'node:fs';
import { writeIfChanged } from './write-if-changed.mjs';

const TRANSLATED = new Set([
  'title',
  'shortTitle',
  'label',
  'name',
  'contextualTitle',
  'contents',
  'description',
  'markdownDescription',
  'enumDescriptions',
]);

function merge(into, from) {
  for (const [key, value] of Object.entries(from)) {
    if (Array.isArray(value)) into[key] = [...(into[key] ?? []), ...value];
    else if (value && typeof value === 'object') into[key] = merge(into[key] ?? {}, value);
    else into[key] = value;
  }
  return into;
}

/** Moves the texts for users into `strings`, leaving `%key%` in their place. */
function extractStrings(value, key, translate, strings) {
  if (typeof value === 'string' && translate) {
    strings[key] = value;
    return `%${key}%`;
  }
  if (Array.isArray(value)) {
    return value.map((item, index) =>
      extractStrings(item, `${key}.${item?.command ?? item?.id ?? index}`, translate, strings),
    );
  }
  if (!value || typeof value !== 'object') return value;
  return Object.fromEntries(
    Object.entries(value).map(([name, item]) => [
      name,
      name === 'default' ? item : extractStrings(item, key ? `${key}.${name}` : name, TRANSLATED.has(name), strings),
    ]),
  );
}

export function writeManifest() {
  const features = fs.existsSync('src/providers') ? fs.readdirSync('src/providers').sort() : [];
  const declared = ['src/providers/manifest.json', ...features.map((name) => `src/providers/${name}/manifest.json`)]
    .filter((file) => fs.existsSync(file))
    .reduce((all, file) => merge(all, JSON.parse(fs.readFileSync(file, 'utf8'))), {});
  const strings = {};
  const manifest = {
    ...JSON.parse(fs.readFileSync('package.json', 'utf8')),
    ...extractStrings(declared, '', false, strings),
  };
  writeIfChanged('package.json', `${JSON.stringify(manifest, null, 2)}\n`);
  writeIfChanged('package.nls.json', `${JSON.stringify(strings, null, 2)}\n`);
}
