// Everything that must pass, on a machine that may have nothing but Node and npm. A failed step does not stop the rest.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { PassThrough } from 'node:stream';
import { fetchCodeServer } from './code-server.mjs';
import { installDependencies } from './dependencies.mjs';
import { fetchNativeModules } from './native-modules.mjs';
import { findProgram, runScript } from './programs.mjs';
import { readJson } from './project-files.mjs';
import { createRunFolder } from './run-folder.mjs';
import { ensureTools, HEADLESS_SHELL, LINUX_TOOLS, TEST_TOOLS } from './system-tools.mjs';

const CHECKS = ['check:format', 'check:lint', 'check:types'];
const REPORTERS = ['default', 'json', './scripts/skip-reporter.mjs'];
// By itself Vitest leaves one core idle, which of two is half.
const ALL_CORES = '--maxWorkers=100%';

/** Runs an npm script and tells whether it succeeded. What it prints goes to the terminal, or to the stream `held`. */
async function step(script, args, held) {
  (held ?? process.stdout).write(`\n▶ npm run ${script}\n`);
  const stdio = held ? ['ignore', 'pipe', 'pipe'] : 'inherit';
  const child = spawn('npm', ['run', '--silent', script, '--', ...args], { stdio });
  if (held) for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => held.write(chunk));
  const [status] = await once(child, 'close');
  return status === 0;
}

async function check(script) {
  const passed = await step(script, []);
  return { script, passed: Number(passed), failed: Number(!passed), skipped: 0 };
}

async function suite(script, options, held) {
  const file = `test-results/${script.replace(':', '-')}.json`;
  const reporters = REPORTERS.map((name) => `--reporter=${name}`);
  const succeeded = await step(script, [...options, ...reporters, `--outputFile.json=${file}`], held);
  const report = fs.existsSync(file) ? readJson(file) : {};
  const { numTotalTests: total = 0, numPassedTests: passed = 0, numFailedTests: failed = 0 } = report;
  // A file that cannot be loaded fails the run without failing a test.
  return { script, passed, failed: Math.max(failed, Number(!succeeded)), skipped: total - passed - failed };
}

/** The editor tests run one at a time and often wait, so they run beside the other steps. Their output comes last. */
async function runSteps() {
  const held = new PassThrough();
  const editor = suite('test:editor', [], held).finally(() => held.end());
  const results = [];
  for (const script of CHECKS) results.push(await check(script));
  for (const script of ['test:sqlite', 'test:unit']) results.push(await suite(script, [ALL_CORES]));
  for await (const chunk of held) process.stdout.write(chunk);
  return [...results, await editor];
}

function tryToInstall(tools, consequence) {
  try {
    ensureTools(tools);
  } catch (error) {
    console.log(`${consequence} ${error.message}`);
  }
}

await runScript(async () => {
  installDependencies();
  ensureTools(TEST_TOOLS);
  if (process.platform === 'linux') tryToInstall(LINUX_TOOLS, 'Some tests will be skipped.');
  if (findProgram('apt-get')) tryToInstall([HEADLESS_SHELL], 'The browser tests will take longer.');
  fetchCodeServer();
  fetchNativeModules();
  fs.rmSync('test-results', { recursive: true, force: true });
  process.once('exit', createRunFolder());
  process.once('SIGINT', () => process.exit(130));

  const results = await runSteps();
  const [passed, failed, skipped] = ['passed', 'failed', 'skipped'].map((outcome) =>
    results.reduce((sum, result) => sum + result[outcome], 0),
  );
  console.log();
  for (const result of results) if (result.failed > 0) console.log(`Failed: npm run ${result.script}`);
  console.log(`${passed} passed, ${failed} failed${skipped > 0 ? `, ${skipped} skipped` : ''}`);
  process.exitCode = failed > 0 ? 1 : 0;
});
