// Runs the command in Node for Windows under Wine. Wine comes from Debian, and that Node from conda-forge.
import path from 'node:path';
import { cacheFolder, condaInstall, installOnce } from './cache.mjs';
import { installDependencies } from './dependencies.mjs';
import { fetchNativeModules } from './native-modules.mjs';
import { findProgram, runScript, SetupError, succeeds } from './programs.mjs';
import { ensureTools } from './system-tools.mjs';

function fetchWindowsNode() {
  const folder = cacheFolder('node-20-windows');
  installOnce(folder, (partial) => {
    if (!findProgram('micromamba'))
      throw new SetupError('Install micromamba, or set WINDOWS_NODE to the path of a node.exe for x64.');
    condaInstall(`${partial}/node`, ['nodejs=20'], ['--platform=win-64', '--no-deps']);
  });
  return path.join(folder, 'node/node.exe');
}

await runScript(() => {
  installDependencies();
  ensureTools([{ name: 'Wine', find: () => findProgram('wine'), apt: 'wine wine64', dnf: 'wine' }]);
  fetchNativeModules();
  const env = { ...process.env, WINDOWS_NODE: process.env.WINDOWS_NODE || fetchWindowsNode() };
  const vitest = [path.resolve('node_modules/vitest/vitest.mjs'), 'run', '--project', 'wine', ...process.argv.slice(2)];
  process.exitCode = succeeds(process.execPath, vitest, { env }) ? 0 : 1;
});
