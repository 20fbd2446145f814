/** Stations' logos. They come from any server, so only a small JPEG or PNG is ever stored or shown. */
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import type { Control } from '../../files/control';
import { statTarget } from '../../files/stamp';
import { stateFolder } from '../../files/state-folder';
import { removeOldest, replaceWhole } from '../../files/stored-file';
import { HttpClient } from '../http/client';
import { NetworkError } from '../http/network-error';
import type { NetworkSettings } from '../http/settings';

const LARGEST_DOWNLOAD = 1e6;
const LONGEST_SIDE = 256;
const LOGOS_KEPT = 1000;
const FRESH_MS = 30 * 24 * 3_600_000;

function fileOf(address: string, ending: string): string {
  return stateFolder('radio', 'logos', `${createHash('sha256').update(address).digest('hex').slice(0, 32)}.${ending}`);
}

/** What is stored for a logo's address. There is no `path` if nothing is, or if the address gave no picture. */
export function storedLogo(address: string): { path?: string; isFresh: boolean } {
  for (const ending of ['png', 'jpg', 'none']) {
    const path = fileOf(address, ending);
    const stats = statTarget(path);
    if (stats) return { path: ending === 'none' ? undefined : path, isFresh: Date.now() - stats.mtimeMs < FRESH_MS };
  }
  return { isFresh: false };
}

/** Returns the path of the logo's picture, and downloads it if it is missing or a month old. */
export async function fetchLogo(
  { address, network }: { readonly address: string; readonly network: NetworkSettings },
  { signal }: Control = {},
): Promise<string | undefined> {
  const stored = storedLogo(address);
  if (stored.isFresh) return stored.path;
  const request = { url: address, maxBytes: LARGEST_DOWNLOAD, timeoutMs: 10_000, accept: [403, 404, 410] };
  let body: Buffer | undefined;
  try {
    const reply = await new HttpClient(network, { signal }).fetch(request);
    if (reply.status < 300) body = reply.body;
  } catch (error) {
    if (!(error instanceof NetworkError)) throw error;
    // Any other failure may pass, so it is not remembered.
    if (error.fault !== 'reply-too-large') return stored.path;
  }
  const { resizePicture } = await import('../../metadata/image/resize');
  const picture = body && (await resizePicture(body, LONGEST_SIDE).catch(() => undefined));
  const path = fileOf(address, !picture ? 'none' : picture.mime === 'image/png' ? 'png' : 'jpg');
  if (stored.path) fs.rmSync(stored.path, { force: true });
  replaceWhole(path, picture?.bytes ?? '');
  removeOldest(stateFolder('radio', 'logos'), LOGOS_KEPT);
  return picture && path;
}
