import { createVSIX } from '@vscode/vsce';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { bundle } from './bundle.mjs';
import { generateManifest, writeManifest } from './manifest.mjs';

/** Builds in a folder of its own, so that nothing of an earlier build gets in. `quick` skips the search for secrets. */
export async function buildVsix(packagePath, { quick = false } = {}) {
  const stage = fs.mkdtempSync(path.join(os.tmpdir(), 'tagline-vsix-'));
  try {
    for (const entry of ['.vscodeignore', ...shippedEntries()]) {
      fs.cpSync(entry, path.join(stage, entry), { recursive: true });
    }
    const { manifest, strings } = generateManifest();
    writeManifest({ manifest: { ...manifest, scripts: undefined, devDependencies: undefined }, strings }, stage);
    await bundle(path.join(stage, 'dist'));
    await createVSIX({
      cwd: stage,
      packagePath: path.resolve(packagePath),
      dependencies: false,
      allowMissingRepository: true,
      rewriteRelativeLinks: Boolean(manifest.repository),
      allowPackageAllSecrets: quick,
      allowPackageEnvFile: quick,
    });
  } finally {
    fs.rmSync(stage, { recursive: true, force: true });
  }
}

function shippedEntries() {
  const entries = [...fs.readFileSync('.vscodeignore', 'utf8').matchAll(/^!([^/\r\n]+)/gm)].map((match) => match[1]);
  return entries.filter((entry) => entry !== 'dist' && fs.existsSync(entry));
}
