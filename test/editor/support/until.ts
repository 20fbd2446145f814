import { setTimeout as pause } from 'node:timers/promises';

/** How long a condition may take before it counts as failed: generous, since a passing test never waits it out. */
export const PATIENCE = 60_000;

/** The first truthy answer of `check`, which may throw until then. */
export async function until<Value>(
  what: string,
  check: () => Value | Promise<Value>,
  patience = PATIENCE,
): Promise<NonNullable<Value>> {
  const deadline = Date.now() + patience;
  for (;;) {
    let cause: unknown;
    try {
      const value = await check();
      if (value) return value;
    } catch (error) {
      cause = error;
    }
    if (Date.now() > deadline) throw new Error(`Waited in vain until ${what}.`, { cause });
    await pause(50);
  }
}
