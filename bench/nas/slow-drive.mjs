// A real file system that answers each call late, as a NAS does, and counts the calls. It needs Linux, FUSE and root.
import { execFileSync, fork } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';

export const DELAY_MS = 2;

export const canMountSlowDrive = () => process.getuid?.() === 0 && fs.existsSync('/dev/fuse');

/**
 * Shows `folder` at `mountPoint`. Prepare and check files through `folder`, which is neither slow nor counted.
 * With `likeNfs`, the drive has no rename that refuses to overwrite.
 */
export function mountSlowDrive(folder, mountPoint, { likeNfs = false } = {}) {
  fs.mkdirSync(mountPoint, { recursive: true });
  const device = fs.openSync('/dev/fuse', 'r+');
  const options = 'fd=3,rootmode=40000,user_id=0,group_id=0,allow_other';
  execFileSync('mount', ['-i', '-t', 'fuse.slow', '-o', options, 'slow', mountPoint], {
    stdio: ['ignore', 'ignore', 'inherit', device],
  });
  const server = fork(new URL('server.mjs', import.meta.url), [folder, String(DELAY_MS), String(likeNfs)], {
    stdio: ['ignore', 'ignore', 'inherit', 'ipc', device],
    execArgv: [],
  });
  fs.closeSync(device);
  return {
    path: mountPoint,

    /** The calls since this was last asked: by kind, their total, and their seconds if made one after another. */
    async takeCalls() {
      server.send('calls');
      const [kinds] = await once(server, 'message');
      const total = Object.values(kinds).reduce((sum, count) => sum + count, 0);
      return { kinds, total, seconds: (total * DELAY_MS) / 1000 };
    },

    unmount() {
      execFileSync('umount', ['--lazy', mountPoint]);
      server.kill('SIGKILL');
    },
  };
}
