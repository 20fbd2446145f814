import { shownPath } from '../files/paths';
import { proposeTrim } from '../tidy/convert/trim';
import { audioSettings } from './audio-options';
import { scanAudio } from './audio-selection';
import { carryOut, RUN_OPTIONS } from './batch-run';
import type { Command } from './command';
import { ENCODER_OPTIONS, SILENCE_OPTIONS, silenceSettings } from './convert-options';
import { printable, printLines } from './output';
import { optionPath } from './operands';
import { SELECTION_OPTIONS } from './selection';

export default {
  usage: 'PATH… [--output DIR]',
  details:
    'Each file keeps its format. FLAC, WAV and MP3 are cut without any loss; Ogg Vorbis, Opus and AAC are encoded again.',
  options: {
    output: {
      description: 'Where the trimmed files go. Default: in place of the originals, which go to the trash',
      value: 'DIR',
      short: 'o',
    },
    ...SILENCE_OPTIONS,
    ...SELECTION_OPTIONS,
    ...ENCODER_OPTIONS,
    ...RUN_OPTIONS,
  },
  async run(invocation) {
    const settings = {
      ...silenceSettings(invocation),
      ...audioSettings(invocation),
      output: optionPath(invocation, 'output'),
    };
    const { root, paths, problems: unseen } = await scanAudio(invocation);
    const { request, problems, trimmed } = await proposeTrim({ root, paths, ...settings }, invocation.control);
    if (!invocation.flag('json')) {
      printLines(
        trimmed.map(({ path, start, end }) =>
          printable(
            `${shownPath(path, root)}: ${start.toFixed(1)} s of silence at the start, ${end.toFixed(1)} s at the end`,
          ),
        ),
      );
    }
    return carryOut({ request, problems: [...unseen, ...problems] }, invocation);
  },
} satisfies Command;
