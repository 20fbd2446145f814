import fs from 'node:fs';
import path from 'node:path';

/** Contents by relative path. In a list, each file holds its own name, so that a test can tell where it went. */
export type Files = readonly string[] | Readonly<Record<string, string | Uint8Array>>;

export function writeFiles(folder: string, files: Files): void {
  const entries = Array.isArray(files) ? files.map((name: string) => [name, name] as const) : Object.entries(files);
  for (const [name, content] of entries) {
    const file = path.join(folder, name);
    fs.mkdirSync(name.endsWith('/') ? file : path.dirname(file), { recursive: true });
    if (!name.endsWith('/')) fs.writeFileSync(file, content);
  }
}

/** Every file below the folder, as text by relative path. */
export function readFiles(folder: string): Record<string, string> {
  const names = fs.readdirSync(folder, { recursive: true, encoding: 'utf8' }).sort();
  const files = names.filter((name) => fs.lstatSync(path.join(folder, name)).isFile());
  return Object.fromEntries(files.map((name) => [name, fs.readFileSync(path.join(folder, name), 'utf8')]));
}
