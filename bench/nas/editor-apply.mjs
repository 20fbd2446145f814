// Does what the editor's Apply does once the review is confirmed: it hands the request to a worker process.
import fs from 'node:fs';
import { TaskWorker } from '../../src/worker/client.ts';

const [script, requestFile] = process.argv.slice(2);
const worker = new TaskWorker({ script, finishes: true });
const job = { kind: 'apply', request: JSON.parse(fs.readFileSync(requestFile, 'utf8')) };
const { status, problems } = await worker.run('carryOutBatch', { job, skipErrors: false, editorPaths: [] });
worker.dispose();
if (status !== 'done') throw new Error(`The batch ended as "${status}": ${problems[0]?.message}`);
