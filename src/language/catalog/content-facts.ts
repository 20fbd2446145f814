import { withSource } from '../../files/byte-source';
import { detectExtension } from '../../files/content-type';
import { ProblemError } from '../../files/problem';
import { defineFact, type Fact } from '../evaluate/facts';
import { MOST_CONTENT_BYTES } from '../limits';

/** Reads the start of a file as text, detecting its encoding. A binary file reads as Latin-1. */
export async function readContent(path: string, mostBytes = MOST_CONTENT_BYTES): Promise<string> {
  const { decodeText } = await import('../../files/text-files/decode');
  const bytes = withSource(path, (source) => {
    const head = source.read(0, mostBytes);
    if (source.size <= mostBytes) return head;
    // Half a character at the cut would make UTF-8 look like a code page.
    const cut = /[\xc0-\xff][\x80-\xbf]*$/.exec(head.toString('latin1', head.length - 4))?.[0].length ?? 0;
    return head.subarray(0, head.length - cut);
  });
  try {
    return (await decodeText(bytes, path, { guess: true })).text;
  } catch (error) {
    if (error instanceof ProblemError) return bytes.toString('latin1');
    throw error;
  }
}

const contentFacts = new Map<string, Fact<string>>();
const MOST_CONTENT_FACTS = 256;

/** Defines a fact that caches only `answer`'s result, as many files' text would not fit in memory. `key` names it. */
export function contentFact(key: string, answer: (path: string) => Promise<string | undefined>): Fact<string> {
  if (contentFacts.size >= MOST_CONTENT_FACTS) contentFacts.clear();
  const fact = contentFacts.get(key) ?? defineFact('its content', () => answer);
  contentFacts.set(key, fact);
  return fact;
}

export const CONTENT = defineFact('its content', () => (path) => readContent(path), { passing: true });

/** The letters that `attrib` shows, such as `AH`. That program runs only where the system calls are missing. */
export const WINDOWS_ATTRIBUTES = defineFact<string>(
  'its attributes',
  async () => {
    const { flags } = (await import('../../files/system/calls')).systemCalls();
    if (flags) {
      return (path) => {
        const { archive, system, hidden } = flags.read(path);
        return [archive && 'A', system && 'S', hidden && 'H'].filter(Boolean).join('');
      };
    }
    const { execFileSync } = await import('node:child_process');
    const program = `${process.env.SystemRoot ?? 'C:\\Windows'}\\System32\\attrib.exe`;
    return (path) => {
      const shown = execFileSync(program, [path.replaceAll('/', '\\')], { encoding: 'latin1', windowsHide: true });
      return /^[A-Z ]*?(?=[A-Za-z]:\\|\\\\)/.exec(shown)?.[0];
    };
  },
  { ofAnyEntry: true, readsContent: false },
);

export function checksumFact(algorithm: string): Fact<string> {
  return defineFact(
    'its content',
    async () => {
      const { checksumOf } = await import('../../files/checksums');
      return (path) => checksumOf(path, algorithm);
    },
    { address: { name: 'checksum', argument: algorithm } },
  );
}

export const DETECTED_EXTENSION = defineFact('its content', () => detectExtension, { address: { name: 'extension' } });
