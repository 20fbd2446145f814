// npm runs this before it packs the command, which it also does to install it from a git URL.
import fs from 'node:fs';
import path from 'node:path';
import { installDependencies } from './dependencies.mjs';
import { fetchNativeModules } from './native-modules.mjs';
import { run, runScript } from './programs.mjs';

/**
 * For `npm install --global` from git, npm first links its temporary clone into the global folder. It then unpacks
 * the package through that link and deletes the clone, which would leave a command that leads nowhere.
 */
function replaceLinkToClone() {
  const { npm_config_global_prefix: prefix, npm_package_name: name, _PACOTE_NO_PREPARE_: firstPass } = process.env;
  if (!prefix || !name || firstPass || !path.basename(process.cwd()).startsWith('git-clone')) return;
  const installed = path.join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules', name);
  if (!fs.existsSync(installed) || fs.realpathSync(installed) !== fs.realpathSync('.')) return;
  fs.unlinkSync(installed);
  fs.mkdirSync(installed);
}

await runScript(() => {
  // A global installation leaves out what the build needs.
  if (!fs.existsSync('node_modules')) installDependencies();
  // For a git URL, npm runs this twice: after it has installed the clone's packages, and again before it packs the clone.
  if (process.env._PACOTE_NO_PREPARE_ && process.env.INIT_CWD === process.cwd()) return;
  // An archive may be installed on any platform. Any other build stays on this one.
  if (['pack', 'publish'].includes(process.env.npm_command)) fetchNativeModules();
  run(process.execPath, ['scripts/build.mjs', '--clean']);
  replaceLinkToClone();
});
