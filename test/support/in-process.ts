/** Runs the `tagline` command in the test's own process, which is much quicker than starting it. */
import { expect, vi } from 'vitest';
import { runArguments } from '../../src/cli/dispatch';

const ENDINGS = ['SIGINT', 'SIGTERM', 'exit'];

/** `env` is added to the environment. For stdin, signals, threads or the bundle itself, use `commandLine`. */
export async function tagline(args: string[], { cwd = '.', env = {} } = {}) {
  const written = { stdout: [] as Buffer[], stderr: [] as Buffer[] };
  const spies = (['stdout', 'stderr'] as const).map((name) =>
    vi.spyOn(process[name], 'write').mockImplementation((chunk) => written[name].push(Buffer.from(chunk)) > 0),
  );
  const [folder, environment] = [process.cwd(), { ...process.env }];
  const listeners = ENDINGS.flatMap((event) => process.listeners(event));
  Object.assign(process.env, env);
  process.chdir(cwd);
  try {
    const status = await runArguments(args);
    const bytes = Buffer.concat(written.stdout);
    return { status, bytes, stdout: bytes.toString(), stderr: Buffer.concat(written.stderr).toString() };
  } finally {
    for (const spy of spies) spy.mockRestore();
    process.chdir(folder);
    for (const name of Object.keys(env)) delete process.env[name];
    Object.assign(process.env, environment);
    for (const event of ENDINGS) {
      for (const added of process.listeners(event)) if (!listeners.includes(added)) process.off(event, added);
    }
  }
}

/** Runs a command that must end with this status, and returns its message. */
export async function refusal(args: string[], status = 1): Promise<string> {
  const result = await tagline(args);
  expect(result.status, result.stderr).toBe(status);
  return result.stderr;
}
