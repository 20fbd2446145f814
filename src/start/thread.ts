import { workerData } from 'node:worker_threads';
import { loadEngine } from './load-bundle';

const jobs = workerData as readonly string[];
const engine = loadEngine(['thread', ...jobs].join('-'));
void engine.exports.startThread(jobs, engine.saveCompiled);
