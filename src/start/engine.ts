/** The bundle `engine.cjs`: every program that runs outside the extension host. A module runs when it is first imported. */
export const PROGRAMS = {
  cli: () => import('../cli/dispatch'),
  worker: () => import('../worker/main'),
  thread: () => import('../worker/thread'),
  server: () => import('../server/main'),
};
