import { LeftAlone } from '../../evaluate/interruptions';
import type { RuleDeclaration } from '../declarations';
import { ownPhotoClock, PHOTO_DATE, setPhotoClock } from '../photo-fields';

export const SHIFT_RULE: RuleDeclaration = {
  name: 'shift',
  group: 'Tags and times',
  description:
    "Moves a photo's capture time, to put a camera's clock right. Its other EXIF dates follow if they were the same.",
  values: [{ name: 'field', description: '`<Img Date>`.', kinds: ['field'] }],
  options: [{ name: 'by', description: 'How far, such as `-1h` or `+2d3h`.', kinds: ['span'], optional: false }],
  examples: [
    {
      rules: 'shift <Img Date> by=-1h30m',
      files: [
        {
          path: 'a.jpg',
          exif: { DateTimeOriginal: '2024:03:01 00:45:00' },
          shows: { '<Img Date> <Img Time>': '2024-02-29 23-15-00' },
        },
      ],
    },
  ],
  compile(given) {
    if (given.get('field', 'field') !== PHOTO_DATE) given.reject('field', 'Only <Img Date> can be shifted.');
    const span = given.get('by', 'span')!;
    return (file) => {
      if (file.kind === 'folder') return;
      const clock = ownPhotoClock(file);
      if (clock !== undefined) setPhotoClock(file, clock + span);
      // A note or a video that merely goes with a photo has no date to shift.
      else if (!file.pair?.some((other) => ownPhotoClock(other) !== undefined)) {
        throw new LeftAlone(
          'missing-value',
          'Left unchanged: it has no <Img Date> of its own to shift. Give it one with "set".',
        );
      }
    };
  },
};
