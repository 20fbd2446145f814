import { loadEngine } from './load-bundle';

void loadEngine('worker').exports.startWorker();
