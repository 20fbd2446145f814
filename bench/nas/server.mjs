// The process behind a slow drive. One thread answers requests at once, and the other holds each reply back until it is due.
import fs from 'node:fs';
import { isMainThread, parentPort, Worker, workerData } from 'node:worker_threads';
import { MOST_BYTES, serveFolder } from './requests.mjs';

/** The descriptor of /dev/fuse that this process inherits. */
const DEVICE = 4;
const now = () => Number(process.hrtime.bigint()) / 1e6;

function answerRequests({ folder, likeNfs }) {
  const [answer, buffer] = [serveFolder(folder, likeNfs), Buffer.alloc(MOST_BYTES + 4096)];
  for (;;) {
    try {
      const request = buffer.subarray(0, fs.readSync(DEVICE, buffer));
      const [received, { kind, reply }] = [now(), answer(request)];
      // A copy of its own, because a message would carry all of the pool that a small buffer lies in.
      const bytes = reply && new Uint8Array(reply);
      if (bytes) parentPort.postMessage({ received, kind, bytes }, [bytes.buffer]);
    } catch (error) {
      if (['ENODEV', 'ECONNABORTED'].includes(error.code)) return;
      if (!['ENOENT', 'EINTR'].includes(error.code)) throw error;
    }
  }
}

function delayReplies(drive, milliseconds) {
  const sleeper = new Int32Array(new SharedArrayBuffer(4));
  let calls = {};
  const worker = new Worker(new URL(import.meta.url), { workerData: drive });
  worker.on('message', ({ received, kind, bytes }) => {
    if (kind) {
      calls[kind] = (calls[kind] ?? 0) + 1;
      // A timer would be up to a millisecond off.
      Atomics.wait(sleeper, 0, 0, received + milliseconds - now());
    }
    try {
      fs.writeSync(DEVICE, bytes);
    } catch (error) {
      // The program that asked has ended, or the drive is unmounted.
      if (!['ENOENT', 'ENODEV'].includes(error.code)) throw error;
    }
  });
  worker.on('exit', () => process.exit());
  process.on('message', () => {
    process.send(calls);
    calls = {};
  });
}

if (isMainThread)
  delayReplies({ folder: process.argv[2], likeNfs: process.argv[4] === 'true' }, Number(process.argv[3]));
else answerRequests(workerData);
