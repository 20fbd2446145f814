// Makes the one .vsix, at the root of the checkout.
import fs from 'node:fs';
import { readJson } from './project-files.mjs';
import { buildVsix } from './vsix.mjs';

const { name, version } = readJson('package.json');
const file = `${name}-${version}.vsix`;
await buildVsix(file);
for (const older of fs.readdirSync('.')) {
  if (older !== file && older.startsWith(`${name}-`) && older.endsWith('.vsix')) fs.rmSync(older);
}
