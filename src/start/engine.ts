/** The bundle `engine.cjs`: every program that runs outside the extension host. A module runs when it is first imported. */

export async function runCommandLine(): Promise<number> {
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
