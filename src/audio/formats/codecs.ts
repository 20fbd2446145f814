/** The WebAssembly decoders. They ship as files of their own, since some hold code under the LGPL. */
import fs from 'node:fs';
import { compileFunction } from 'node:vm';
import type { FLACDecoder } from '@wasm-audio-decoders/flac';
import type { MPEGDecoder } from 'mpg123-decoder';
import type { OpusDecoder } from 'opus-decoder';
import { assetPath } from '../../files/assets';

interface Codecs {
  'mpeg-decoder.cjs': { MPEGDecoder: typeof MPEGDecoder };
  'flac-decoder.cjs': { FLACDecoder: typeof FLACDecoder };
  'opus-decoder.cjs': { OpusDecoder: typeof OpusDecoder };
}

const loaded = new Map<string, object>();
const nothing = (): void => undefined;

export function loadCodec<Name extends keyof Codecs>(name: Name): Codecs[Name] {
  if (!loaded.has(name)) {
    const filename = assetPath(name);
    const exports = {};
    // Each prints the errors that it also returns, and extends a worker class that is never used here.
    const scope = { exports, module: {}, require: () => Object, console: { error: nothing, warn: nothing } };
    const run = compileFunction(fs.readFileSync(filename, 'utf8'), Object.keys(scope), { filename });
    Reflect.apply(run, undefined, Object.values(scope));
    loaded.set(name, exports);
  }
  return loaded.get(name) as Codecs[Name];
}
