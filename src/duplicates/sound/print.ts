import { fingerprintOf } from '../../audio/fingerprint';
import { withSource } from '../../files/byte-source';
import { openAudio } from '../../metadata/audio/open';
import type { SizedFile } from '../exact/bytes';
import { typeOf } from '../finding/file-kinds';
import type { MeasureOptions } from '../finding/measures';

/** 32-bit numbers: 1 if the file is damaged, else 0, then its fingerprint. Empty for a file that is not audio. */
export async function storedPrintOf(
  file: SizedFile,
  _pace: unknown,
  { ffmpeg, signal }: MeasureOptions & { signal?: AbortSignal },
): Promise<Uint8Array> {
  if (typeOf(file) !== 'audio' && !withSource(file.path, openAudio)) return new Uint8Array();
  let isDamaged = false;
  const items = await fingerprintOf(file.path, {
    ffmpeg,
    signal,
    onDamage: ({ doubtful }) => (isDamaged ||= !doubtful),
  });
  const stored = new Uint32Array(1 + items.length);
  stored[0] = Number(isDamaged);
  stored.set(items, 1);
  return new Uint8Array(stored.buffer);
}
