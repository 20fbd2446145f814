import fs from 'node:fs';
import { onTestFinished, vi } from 'vitest';

/** Makes every drive look slow until the test ends, by delaying the call by which `isSlowDrive` tells. */
export function slowDown(): void {
  const { existsSync } = fs;
  const spy = vi.spyOn(fs, 'existsSync').mockImplementation((path) => {
    if (String(path).includes('/.tagline-')) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    return existsSync(path);
  });
  onTestFinished(() => spy.mockRestore());
}
