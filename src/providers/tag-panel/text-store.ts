import * as v from 'valibot';
import fs from 'node:fs';
import { joinPath } from '../../files/paths';
import { readStored, setAside, writeStored } from '../../files/stored-file';
import { objectWith } from '../../files/stored-schemas';
import { causeOf } from '../../files/system-error';
import type { UnenteredText } from '../../tagging/typed-text';
import type { Host } from '../host/host';

export interface StoredText extends UnenteredText {
  /** A hash of the paths of the files that the text was typed for. */
  readonly files: string;
  /** For messages: the file's name, or how many there are. */
  readonly name: string;
  /** The key of their listing and their ids in it, if they are in one. */
  readonly listing?: string | undefined;
  readonly ids?: readonly number[] | undefined;
}

/** Version 2 has texts that add to a field. Those of version 1 are read as they are. */
const VERSION = 2;
const TEXT = objectWith<StoredText>({ files: v.string(), action: v.looseObject({ kind: v.string() }) });

/** Stores pending texts in a file. VS Code saves workspace state only after a pause, so a reload could lose them. */
export class TextStore {
  private readonly path: string;
  private isRefused = false;

  constructor(
    folder: string,
    private readonly host: Pick<Host, 'report'> & { readonly log: Pick<Host['log'], 'error'> },
  ) {
    this.path = joinPath(folder, 'typed-tags.json');
  }

  read(): readonly StoredText[] {
    try {
      return readStored(this.path, VERSION, v.object({ texts: v.array(TEXT) }))?.texts ?? [];
    } catch (error) {
      this.isRefused = !setAside(this.path, error);
      this.host.report(error);
      return [];
    }
  }

  /** Stores the texts, unless the file could not be read. A failure is only logged, so that typing still works. */
  write(texts: readonly StoredText[]): void {
    if (this.isRefused) return;
    try {
      if (texts.length > 0) writeStored(this.path, VERSION, { texts });
      else fs.rmSync(this.path, { force: true });
    } catch (error) {
      this.host.log.error(`${this.path}: ${causeOf(error)}`);
    }
  }
}
