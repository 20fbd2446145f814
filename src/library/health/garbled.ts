/** Finds tags that were written in another code page, a finding for each folder. */
import { withSource } from '../../files/byte-source';
import { nameOf } from '../../files/paths';
import { counted } from '../../files/text-files/counted';
import { readTextsInCodePages } from '../../metadata/audio/old-encodings';
import { PROSE_FIELDS } from '../../metadata/fields';
import { sameValues, type TagValues } from '../../metadata/tag-edit';
import { readTags } from '../../metadata/tags';
import { mayBeGarbled, type GarbleJudge, type StoredText } from '../../text/garbled/judge';
import { testOf, textOfCell } from '../find/columns';
import { VALUE_SEPARATOR } from '../store/index-schema';
import type { Fix } from '../types';
import type { ExaminedTracks, FolderCheck, FolderTracks, Describe } from './examined';

const SHOWN_FIELDS = ['title', 'artist', 'albumartist', 'album', 'genre'] as const;

/** Reads a file's prose as it is now. One that cannot be read has none, and so gets no fix. */
function proseOf(path: string): { tags: TagValues; texts: StoredText[] } {
  try {
    return withSource(path, (source) => {
      const [tags, old] = [readTags(source, { fields: PROSE_FIELDS }), readTextsInCodePages(source)];
      return {
        tags,
        texts: Object.values(tags)
          .flat()
          .map((text) => ({ text, isUnicode: !old.includes(text) })),
      };
    });
  } catch {
    return { tags: {}, texts: [] };
  }
}

export function garbledTags(examined: ExaminedTracks, judge: GarbleJudge): FolderCheck {
  const fields = SHOWN_FIELDS.map(examined.column).map((column) => ({
    column,
    isSuspect: testOf(column, (cell) => mayBeGarbled(textOfCell(cell))),
  }));
  const textsOf = (id: number): StoredText[] => {
    const texts: StoredText[] = [];
    for (const { column, isSuspect } of fields) {
      if (!isSuspect(id)) continue;
      for (const text of textOfCell(column.of(id)).split(VALUE_SEPARATOR)) texts.push({ text, isUnicode: true });
    }
    return texts;
  };
  return (folder) => {
    const texts = folder.ids.map(textsOf);
    return texts.some(({ length }) => length > 0) ? garbledIn(judge, examined, folder, texts) : [];
  };
}

/** The index only shows where to look. The fixes come from the files, which tell how each of their fields is stored. */
function garbledIn(
  judge: GarbleJudge,
  { pathsOf, isPart }: ExaminedTracks,
  { folder, ids }: FolderTracks,
  indexed: readonly StoredText[][],
): Describe[] {
  const verdicts = judge.judgeFolder(indexed);
  const garbled = ids.filter((_, at) => verdicts[at]!.mended.size > 0);
  if (garbled.length === 0) return [];
  const describe: Describe = () => {
    const paths = pathsOf(ids.filter((id) => !isPart(id)));
    const files = paths.map(proseOf);
    const fixes = judge.judgeFolder(files.map(({ texts }) => texts)).flatMap(({ mended }, at): Fix[] => {
      const changed = Object.entries(files[at]!.tags).flatMap(([field, values]) => {
        const right = values.map((text) => mended.get(text) ?? text);
        return sameValues(values, right) ? [] : [[field, right] as const];
      });
      return changed.length > 0 ? [{ path: paths[at]!, fields: Object.fromEntries(changed) }] : [];
    });
    const { mended, codePage } = verdicts.find((verdict) => verdict.mended.size > 0)!;
    const [before, after] = [...mended][0]!;
    const affected = [...new Set([...pathsOf(garbled), ...fixes.map(({ path }) => path)])];
    const example = `"${before.replace(/\p{Cc}/gu, '?')}" is "${after}" in ${codePage}.`;
    return {
      subject: nameOf(folder),
      message: `Garbled: ${counted(affected.length, 'file')}. ${example}`,
      paths: affected,
      fixes,
    };
  };
  return [describe];
}
