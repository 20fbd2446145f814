/** PDF.js and 7-Zip can spend minutes and gigabytes on a damaged file, so they run on a thread that can be ended. */
import { once } from 'node:events';
import { isMainThread, type Worker } from 'node:worker_threads';
import { openSource, type ByteSource } from '../../files/byte-source';
import type { Job } from '../../files/threads/jobs';
import { hasThreads, startWorker, type JobReply } from '../../files/threads/pool';
import { MetadataError } from '../metadata-error';
import { readComicCover, readComicFacts } from './comic';
import type { DocumentFacts, Zone } from './document-facts';
import type { PagePicture } from './page-picture';

interface Answers {
  facts: DocumentFacts;
  pages: string[];
  zone: string | undefined;
  scan: PagePicture | undefined;
  'comic-facts': DocumentFacts;
  'comic-cover': Uint8Array | undefined;
}

type Question = { readonly path: string } & (
  | { readonly about: 'facts' | 'pages' | 'comic-facts' | 'comic-cover' }
  | { readonly about: 'scan'; readonly page: number }
  | { readonly about: 'zone'; readonly zone: Zone }
);
/** An error is sent as plain data, since its class is lost between threads. */
type Reply = { readonly answer: Answers[keyof Answers] } | Pick<MetadataError, 'reason' | 'message'>;

const TIME_LIMIT_MS = 20_000;
const MOST_MEGABYTES = 512;

// PDF.js drops promises that a damaged file rejects, which would end the thread while it reads the next file.
if (!isMainThread) process.on('unhandledRejection', () => undefined);

async function answerTo(question: Question, source: ByteSource): Promise<Answers[keyof Answers]> {
  if (question.about === 'scan') return (await import('./pdf-scan')).readPdfScan(source, question.page);
  if (question.about === 'comic-facts' || question.about === 'comic-cover') {
    const archive = await (await import('./packed-comic')).openPackedComic(question.path, source.size);
    return question.about === 'comic-facts' ? readComicFacts(archive) : readComicCover(archive);
  }
  const { readPdfFacts, readPdfPages, readPdfZone } = await import('./pdf');
  if (question.about === 'zone') return readPdfZone(source, question.zone);
  return question.about === 'pages' ? readPdfPages(source) : readPdfFacts(source);
}

export const DOCUMENT_JOB: Job<Question, Reply> = {
  name: 'document',
  async run(question) {
    const source = openSource(question.path);
    try {
      return { answer: await answerTo(question, source) };
    } catch (error) {
      if (error instanceof MetadataError) return { reason: error.reason, message: error.message };
      throw error;
    } finally {
      source.close();
    }
  },
};

let thread: Worker | undefined;
let turn: Promise<unknown> = Promise.resolve();

/** Reads from a file on the thread. Requests are queued, so that the time limit hits only the file at fault. */
export async function askThread<Asked extends Question>(question: Asked): Promise<Answers[Asked['about']]> {
  const asking = turn.then(() => (hasThreads() ? sendToThread(question) : DOCUMENT_JOB.run(question)));
  turn = asking.catch(() => undefined);
  const reply = await asking;
  if ('reason' in reply) throw new MetadataError(reply.reason, reply.message);
  return reply.answer as Answers[Asked['about']];
}

function startThread(): Worker {
  const worker = startWorker([DOCUMENT_JOB.name], { maxOldGenerationSizeMb: MOST_MEGABYTES });
  return worker.on('error', () => thread === worker && (thread = undefined));
}

async function sendToThread(input: Question): Promise<Reply> {
  const worker = (thread ??= startThread());
  const signal = AbortSignal.timeout(TIME_LIMIT_MS);
  worker.ref();
  worker.postMessage({ name: DOCUMENT_JOB.name, input });
  const [reply] = (await once(worker, 'message', { signal }).catch(() => [])) as [JobReply?];
  // An idle thread must not keep the command line from ending.
  worker.unref();
  if (reply && 'error' in reply) throw reply.error;
  if (reply) return reply.output as Reply;
  thread = undefined;
  await worker.terminate();
  return { reason: 'limit', message: 'it is damaged, or needs more than 20 seconds or 512 MB to read' };
}
