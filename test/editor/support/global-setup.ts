import type { TestProject } from 'vitest/node';
import { startHost, type Host } from './host';

declare module 'vitest' {
  interface ProvidedContext {
    host: Host;
  }
}

export default async function setup(project: TestProject): Promise<() => Promise<void>> {
  const { host, stop } = await startHost();
  project.provide('host', host);
  return stop;
}
