import { loadEngine } from './load-bundle';

void loadEngine('server').exports.startServer();
