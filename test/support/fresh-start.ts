/** Runs before each test file. Files share a process, and each starts with the same surroundings. */
import { afterAll, vi } from 'vitest';
import './with-features';

const environment = { ...process.env };
const workingFolder = process.cwd();

// The tests' own modules register hooks, so they are loaded again. Those of the product stay, as in an editor that runs all day.
vi.resetModules();

// Hooks run in reverse order, so this one comes after those of the file.
afterAll(() => {
  vi.useRealTimers().restoreAllMocks().unstubAllEnvs().unstubAllGlobals();
  for (const name of Object.keys(process.env)) if (!(name in environment)) delete process.env[name];
  Object.assign(process.env, environment);
  process.chdir(workingFolder);
  process.exitCode = undefined;
});
