import { formatTime } from '../audio/time';
import { shownPath } from '../files/paths';
import { proposeLengthRepair } from '../tidy/convert/mp3/repair';
import { scanAudio } from './audio-selection';
import { carryOut, RUN_OPTIONS } from './batch-run';
import type { Command } from './command';
import { printable, printLines } from './output';
import { SELECTION_OPTIONS } from './selection';

export default {
  usage: 'PATH…',
  details:
    'Counts the frames of each MP3, and writes a new length header where that is wrong or missing. Sound and tags stay as they are.',
  options: { ...SELECTION_OPTIONS, ...RUN_OPTIONS },
  async run(invocation) {
    const { root, paths, problems: unseen } = await scanAudio(invocation);
    const { request, problems, found } = await proposeLengthRepair(root, paths, invocation.control);
    if (!invocation.flag('json')) {
      printLines(
        found.map(({ path, stated, actual }) =>
          printable(`${shownPath(path, root)}: shows as ${formatTime(stated, 1)}, and is ${formatTime(actual, 1)}`),
        ),
      );
    }
    return carryOut({ request, problems: [...unseen, ...problems] }, invocation);
  },
} satisfies Command;
