// The peers that Debian 12 does not have. They are fetched once from conda-forge, unless they are installed already.
import path from 'node:path';
import { cacheFolder, condaInstall, installOnce } from '../scripts/cache.mjs';
import { findProgram, SetupError } from '../scripts/programs.mjs';

const PEERS = ['rnr', 'f2', 'fclones'];

export function addPeersToPath() {
  const folder = cacheFolder('peers');
  process.env.PATH += path.delimiter + path.join(folder, 'conda/bin');
  if (PEERS.every((name) => findProgram(name))) return;
  if (!findProgram('micromamba'))
    throw new SetupError(`The benchmarks need ${PEERS.join(', ')}. Install them, or micromamba to fetch them.`);
  installOnce(folder, (partial) => condaInstall(path.join(partial, 'conda'), PEERS));
}
