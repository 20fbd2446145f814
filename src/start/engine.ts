/** The bundle `engine.cjs`: every program that runs outside the extension host. A module runs when it is first imported. */
import type { BegunReading } from './begin-reading';

export async function runCommandLine(begun?: BegunReading): Promise<number> {
  if (begun) {
    const [{ begunReadings }, { absolutePath }] = await Promise.all([
      import('../files/folder-reader'),
      import('../files/paths'),
    ]);
    begunReadings.set(absolutePath(begun.folder), begun.reading);
  }
  return (await import('../cli/dispatch')).runCommandLine();
}

export async function startWorker(): Promise<void> {
  await import('../worker/main');
}

export async function startServer(): Promise<void> {
  await import('../server/main');
}

export async function startThread(jobs: readonly string[], beforeReply: () => void): Promise<void> {
  (await import('../worker/thread')).serveJobs(jobs, beforeReply);
}
