import type { Parameter, RuleDeclaration } from '../declarations';
import { writeField } from '../tag-facts';

const FIELD: Parameter = { name: 'field', description: 'A tag field, such as `%title%`.', kinds: ['field'] };

export const FIELD_RULES: readonly RuleDeclaration[] = [
  {
    name: 'set',
    group: 'Tags and times',
    description: 'Gives a tag field a value. Several texts give several values, and an empty one gives none.',
    values: [FIELD, { name: 'text', description: 'The value.', kinds: ['template'], repeats: true }],
    flags: { keep: 'Fills the field only where it is empty.' },
    examples: [
      {
        rules: 'set %album% "<FolderName>"\nset %genre% "Folk" "Live"',
        files: [{ path: 'a.flac', tags: { title: 'Tide' }, shows: { '%album%': 'Files', '%genre%': 'Folk, Live' } }],
      },
    ],
    compile(given) {
      const field = given.get('field', 'field')!;
      const templates = given.all('text', 'template');
      const keep = given.has('keep');
      return (file) => {
        if (file.kind === 'folder' || (keep && field.read(file).length > 0)) return;
        const values = templates.map((template) => template.text(file)).filter((value) => value !== '');
        writeField(file, field, values);
      };
    },
  },
  {
    name: 'clear',
    group: 'Tags and times',
    description: 'Removes tag fields.',
    values: [
      {
        ...FIELD,
        kinds: ['field', 'word'],
        choices: { tags: 'All text in the tags. Covers and chapters stay.' },
        repeats: true,
      },
    ],
    examples: [
      {
        rules: 'clear %comment% %genre%',
        files: [
          { path: 'a.mp3', tags: { title: 'Tide', genre: 'Other' }, shows: { '%title%': 'Tide', '%genre%': '' } },
        ],
      },
    ],
    compile(given) {
      const fields = given.all('field', 'field');
      const everything = given.word('field') !== undefined;
      return (file) => {
        if (file.kind === 'folder') return;
        if (everything) file.editTags({ clearAll: true });
        for (const field of fields) writeField(file, field, []);
      };
    },
  },
];
