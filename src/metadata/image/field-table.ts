/** The fields of a photo that can be written. Webviews import this, so nothing here may need Node. */
import type { TagField } from '../tag-field';

export const IMAGE_FIELDS = [
  {
    name: 'imgdate',
    label: 'Date Taken',
    description: "When the photo was taken, by the camera's clock. A date alone keeps the time of day.",
    example: '2022-03-05 00:30:07',
    media: 'image',
    type: 'date',
    aliases: ['DateTimeOriginal', 'taken'],
  },
  {
    name: 'imgtitle',
    label: 'Photo Title',
    description: "The photo's title, as Windows Explorer shows it.",
    example: 'Harbour at dawn',
    media: 'image',
    type: 'text',
  },
  {
    name: 'imgdescription',
    label: 'Caption',
    description: "The photo's caption: the description in its EXIF.",
    example: 'The first ferry leaves the harbour.',
    media: 'image',
    type: 'lines',
    aliases: ['ImageDescription'],
  },
  {
    name: 'imgsubject',
    label: 'Photo Subject',
    description: "The photo's subject, as Windows Explorer shows it.",
    example: 'Ferries',
    media: 'image',
    type: 'text',
  },
  {
    name: 'imgauthor',
    label: 'Photographer',
    description: 'Who took the photo.',
    example: 'Harbour Studio',
    media: 'image',
    type: 'text',
  },
  {
    name: 'imgcopyright',
    label: 'Photo Copyright',
    description: "The photo's copyright notice.",
    example: '© 2022 Harbour Studio',
    media: 'image',
    type: 'text',
  },
] as const satisfies readonly TagField[];

export type ImageFieldName = (typeof IMAGE_FIELDS)[number]['name'];
