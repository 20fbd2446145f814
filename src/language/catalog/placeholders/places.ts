import { withSource } from '../../../files/byte-source';
import type { Place } from '../../../metadata/places/gazetteer';
import { positionOf, type Position } from '../../../metadata/places/position';
import type { DraftFile } from '../../evaluate/draft-file';
import { defineFact } from '../../evaluate/facts';
import type { PlaceholderDeclaration, ValueReader } from '../declarations';
import { decimal, editedPhotoTag, valueOf } from '../photo-facts';
import { checkedPhotoField } from '../photo-fields';

const OSLO = {
  GPSLatitude: '59.9127',
  GPSLatitudeRef: 'N',
  GPSLongitude: '10.7461',
  GPSLongitudeRef: 'E',
  GPSAltitude: '23',
};

async function positionReader(): Promise<(path: string) => Position | undefined> {
  const [{ readPhotoFact }, { readVideo }] = await Promise.all([
    import('../../../metadata/image/photo'),
    import('../../../metadata/video/video'),
  ]);
  return (path) => valueOf(readPhotoFact(path, 'position')) ?? withSource(path, readVideo)?.position;
}

export const POSITION = defineFact('where it was taken', positionReader, { address: { name: 'position' } });

export const PLACE = defineFact(
  'where it was taken',
  async () => {
    const [positionAt, { placeAt }] = await Promise.all([
      positionReader(),
      import('../../../metadata/places/gazetteer'),
    ]);
    return (path) => {
      const position = positionAt(path);
      return position && placeAt(position);
    };
  },
  { address: { name: 'place' } },
);

/** Loads the towns, for a place that no file has yet. */
const GAZETTEER = defineFact('where it was taken', async () => {
  const { placeAt } = await import('../../../metadata/places/gazetteer');
  return () => ({ placeAt });
});

const FIELDS = { latitude: 'gpslat', longitude: 'gpslng', altitude: 'gpsalt' } as const;

const isEdited = (file: DraftFile): boolean => Object.values(FIELDS).some((field) => editedPhotoTag(file, field));

/** Where a shot was taken, as the earlier rules left it. */
function positionNow(file: DraftFile): Position | undefined {
  if (!isEdited(file)) return file.fact(POSITION);
  const [latitude, longitude, altitude] = (['latitude', 'longitude', 'altitude'] as const).map((key) => {
    const edited = editedPhotoTag(file, FIELDS[key]);
    return edited ? Number(edited[0]) : file.fact(POSITION)?.[key];
  });
  return positionOf(latitude, longitude, altitude);
}

/** The town of `positionNow`. */
export function placeNow(file: DraftFile): Place | undefined {
  if (!isEdited(file)) return file.fact(PLACE);
  const position = positionNow(file);
  return position && file.fact(GAZETTEER)?.placeAt(position);
}

/** Reads at once what `placeNow` needs for all of these files. */
export function needPlaces(asker: DraftFile, files: readonly DraftFile[]): void {
  const edited = files.filter(isEdited);
  asker.needFacts(PLACE, files);
  asker.needFacts(POSITION, edited);
  asker.needFacts(GAZETTEER, edited);
}

function gps(name: string, description: string, gives: string, read: ValueReader): PlaceholderDeclaration {
  const example = { path: 'a.jpg', exif: OSLO, template: `<GPS ${name}>`, gives };
  return { name: `GPS ${name}`, style: 'angle', group: 'Places', description, example, compile: () => read };
}

function place(name: string, key: keyof Place, description: string, gives: string): PlaceholderDeclaration {
  return gps(name, description, gives, (file) => placeNow(file)?.[key]);
}

function coordinate(
  name: string,
  key: 'latitude' | 'longitude',
  directions: string,
  gives: readonly string[],
): PlaceholderDeclaration[] {
  // Rounded once, so that 59.999 seconds carry into the minutes.
  const seconds = (degrees: number): number => Math.round(Math.abs(degrees) * 3600);
  const parts: [string, string, (degrees: number) => ReturnType<ValueReader>][] = [
    ['', `The ${key} in degrees, with four decimals and its sign.`, (amount) => ({ text: amount.toFixed(4), amount })],
    [' Deg', `The whole degrees of the ${key}, without a sign.`, (degrees) => Math.floor(seconds(degrees) / 3600)],
    [' Min', `The minutes of the ${key}.`, (degrees) => Math.floor(seconds(degrees) / 60) % 60],
    [' Sec', `The seconds of the ${key}.`, (degrees) => seconds(degrees) % 60],
    [
      ' Dir',
      `The direction of the ${key}: ${directions[0]} or ${directions[1]}.`,
      (degrees) => directions[degrees < 0 ? 1 : 0],
    ],
  ];
  return parts.map(([suffix, description, show], index) => ({
    ...gps(name + suffix, description, gives[index]!, (file) => {
      const position = positionNow(file);
      return position && show(position[key]);
    }),
    ...(suffix === '' && { field: () => checkedPhotoField(FIELDS[key]) }),
  }));
}

export const PLACE_PLACEHOLDERS: readonly PlaceholderDeclaration[] = [
  place('City', 'city', 'The town in or near which the photo or video was taken. No network is used.', 'Oslo'),
  place('State', 'state', 'The state, province or region of that town.', 'Oslo'),
  place('Country', 'country', 'The country of that town, in English.', 'Norway'),
  place('Country Short', 'countryCode', "The two letters of that town's country.", 'NO'),
  ...coordinate('Lat', 'latitude', 'NS', ['59.9127', '59', '54', '46', 'N']),
  ...coordinate('Lng', 'longitude', 'EW', ['10.7461', '10', '44', '46', 'E']),
  {
    ...gps('Alt', 'The height above the sea, in whole metres.', '23', (file) =>
      decimal(positionNow(file)?.altitude, 0),
    ),
    field: () => checkedPhotoField(FIELDS.altitude),
  },
];
