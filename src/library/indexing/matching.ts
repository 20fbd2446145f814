/** Matches each file that was just read to its record, so that its user data follows it. */
import { addTo } from '../../files/groups';
import { asUtc } from '../../metadata/reading/wall-clock';
import type { LibraryStore } from '../store/store';
import { RECORD_COLUMNS, type TrackRecord } from '../store/user-schema';
import { roughStamp } from './digest';
import type { IndexedMetadata } from './kept-facts';

/** A track that was just read. */
export interface ScannedTrack extends Omit<TrackRecord, 'id' | 'gone'> {
  readonly stamp: string;
  readonly reading: IndexedMetadata;
}

export interface RecordMatch {
  readonly arrival: ScannedTrack;
  /** Absent for a track that is new. */
  readonly record?: TrackRecord;
}

type Known = Omit<TrackRecord, 'id' | 'gone'>;

export function placeKey({ device, folder, name }: Pick<Known, 'device' | 'folder' | 'name'>): string {
  return `${device}/${folder}/${name}`;
}

const partKey = (track: Known): string => `${placeKey(track)}/${track.part}`;
const stampKey = ({ size, modified }: Known): string => roughStamp(size, modified);
const songInFolder = ({ device, folder, song }: Known): string => song && `${device}/${folder}//${song}`;

type Key = (track: Known) => string;

const copyKey: Key = ({ signature, song }) => `${signature} ${song}`;
const unchangedKey: Key = (track) => `${copyKey(track)} ${partKey(track)} ${stampKey(track)}`;

/** Match keys, the most certain first. Many files may share a signature, so it comes late. Empty keys are skipped. */
const SAME_SOUND_AND_SONG: readonly Key[] = [
  unchangedKey,
  (track) => `${copyKey(track)} ${stampKey(track)} ${track.name}`,
  (track) => `${copyKey(track)} ${track.size} ${track.modified}`,
  (track) => `${copyKey(track)} ${partKey(track)}`,
  (track) => `${copyKey(track)} ${track.name}`,
  copyKey,
];
const SAME_SOUND: readonly Key[] = [
  (track) => `${track.signature} ${partKey(track)}`,
  (track) => `${track.signature} ${track.name}`,
  (track) => track.signature,
];
/** Keys for a file that was edited or encoded again, at the same path or in the same folder. */
const SAME_PLACE: readonly Key[] = [(track) => `${partKey(track)} ${track.song}`, songInFolder];

/** Records of missing files are tried second: a remaining copy has inherited their data, and may have newer data. */
const STATES: readonly ((record: TrackRecord) => boolean)[] = [
  ({ gone }) => gone === null,
  ({ gone }) => gone !== null,
];

export class RecordMatcher {
  private readonly free: Set<TrackRecord>;
  private readonly byPart = new Map<string, TrackRecord>();
  /** Every key under which an arrival might yet find a record. */
  private readonly leads = new Set<string>();
  private readonly asked = new Set<string>();
  private readonly recalled = new Set<number>();
  private readonly hasGone: boolean;
  private readonly undecided = new Set<ScannedTrack>();

  /** `destinations` says where Tagline's own batches have moved each record's file. */
  constructor(
    private readonly store: LibraryStore,
    unsettled: readonly TrackRecord[],
    private readonly destinations: ReadonlyMap<TrackRecord, string>,
  ) {
    this.free = new Set(unsettled);
    this.hasGone = store.database.value('SELECT 1 FROM records WHERE gone NOTNULL LIMIT 1') === 1;
    for (const record of unsettled) {
      this.byPart.set(partKey(record), record);
      this.leads.add(record.signature).add(songInFolder(record));
    }
    for (const [record, place] of destinations) this.leads.add(`${place}/${record.part}`);
    this.leads.delete('');
  }

  /** Matches a track right away, or returns `undefined` if a file that is not read yet may be a better match. */
  matchAtOnce(arrival: ScannedTrack): RecordMatch | undefined {
    this.recallGone(arrival);
    const record = this.byPart.get(partKey(arrival));
    const stays = record && !this.destinations.has(record) && unchangedKey(record) === unchangedKey(arrival);
    if (stays && this.free.delete(record)) return { arrival, record };
    const keys = [arrival.signature, partKey(arrival), songInFolder(arrival)];
    if (!record && !keys.some((key) => this.leads.has(key))) return { arrival };
    this.undecided.add(arrival);
    return undefined;
  }

  /** Keeps the records of a file that cannot be read now, so that they do not count as lost. */
  spare(place: string): void {
    for (let part = 0, record; (record = this.byPart.get(`${place}/${part}`)) || part === 0; part++) {
      if (record) this.free.delete(record);
    }
  }

  /** Call this after all files are read. Returns the remaining matches, and the records whose file was not found. */
  conclude(): { matches: RecordMatch[]; lost: TrackRecord[] } {
    const paired = new Map<TrackRecord, ScannedTrack>();
    const pair = (ofRecord: (record: TrackRecord) => string, ofArrival: Key, isWeak = false): void => {
      if (this.undecided.size === 0) return;
      const waiting = new Map<string, TrackRecord[]>();
      for (const record of [...this.free].reverse()) {
        const key = ofRecord(record);
        if (key !== '') addTo(waiting, key, record);
      }
      for (const arrival of this.undecided) {
        const record = waiting.get(ofArrival(arrival))?.pop();
        if (!record || (isWeak && (this.isAnotherShot(record, arrival) || this.isAnotherFile(arrival)))) continue;
        paired.set(record, arrival);
        this.free.delete(record);
        this.undecided.delete(arrival);
      }
    };
    const destination = (record: TrackRecord): string =>
      this.destinations.has(record) ? `${this.destinations.get(record)}/${record.part}` : '';
    pair(
      (record) => destination(record) && `${destination(record)} ${record.signature}`,
      (arrival) => `${partKey(arrival)} ${arrival.signature}`,
    );
    for (const keys of [SAME_SOUND_AND_SONG, SAME_SOUND, SAME_PLACE]) {
      for (const isInState of STATES) {
        for (const key of keys) pair((record) => (isInState(record) ? key(record) : ''), key, keys === SAME_PLACE);
      }
    }
    pair(
      (record) => destination(record) && `${destination(record)} ${record.song}`,
      (arrival) => `${partKey(arrival)} ${arrival.song}`,
      true,
    );
    const added = [...this.undecided].map((arrival) => {
      // A file that was copied and then tagged is less like its record than the copy is, but it has not moved.
      const record = this.byPart.get(partKey(arrival));
      const copy = record?.signature === arrival.signature && !this.destinations.has(record) && paired.get(record);
      if (copy) paired.set(record, arrival);
      return { arrival: copy || arrival };
    });
    const matches = [...Array.from(paired, ([record, arrival]) => ({ arrival, record })), ...added];
    return { matches, lost: [...this.free].filter(({ gone }) => gone === null) };
  }

  /** Whether a track without artist and title has the signature of some other record, and so belongs to that. */
  private isAnotherFile({ song, signature, size }: ScannedTrack): boolean {
    const sql = 'SELECT 1 FROM records WHERE signature = ? LIMIT 1';
    return song === '' && size > 0 && this.store.database.value(sql, signature) !== undefined;
  }

  /** Whether the capture times differ. A camera reuses names once its card is emptied, while an edit keeps the time. */
  private isAnotherShot(record: TrackRecord, arrival: ScannedTrack): boolean {
    const stored = this.store.database.value<string>('SELECT reading FROM readings WHERE id = ?', record.id);
    const [before, now] = [
      stored === undefined ? undefined : (JSON.parse(stored) as IndexedMetadata),
      arrival.reading,
    ].map((reading) => reading?.photo?.capture?.clock ?? reading?.video?.recorded);
    return before !== undefined && now !== undefined && asUtc(before) !== asUtc(now);
  }

  private recallGone(arrival: ScannedTrack): void {
    if (!this.hasGone) return;
    for (const [column, lead] of [
      ['signature', arrival.signature],
      ['song', songInFolder(arrival)],
    ] as const) {
      if (lead === '' || this.asked.size === this.asked.add(lead).size) continue;
      const sql = `SELECT ${RECORD_COLUMNS} FROM records INDEXED BY records_by_${column}
        WHERE ${column} = ? AND gone NOTNULL ORDER BY gone DESC`;
      for (const record of this.store.database.rows<TrackRecord>(sql, arrival[column])) {
        if (column === 'song' && songInFolder(record) !== lead) continue;
        if (this.recalled.size < this.recalled.add(record.id).size) this.free.add(record);
        this.leads.add(lead);
      }
    }
  }
}
