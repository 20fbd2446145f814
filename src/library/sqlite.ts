/** The part of `node:sqlite` that the library uses. Node 20 has neither the module nor its types. */
import fs from 'node:fs';
import { ProblemError } from '../files/problem';

export type Cell = string | number | null;

interface Statement {
  run(...values: (Cell | Uint8Array)[]): { changes: number; lastInsertRowid: number };
  get(...values: Cell[]): unknown;
  all(...values: Cell[]): unknown[];
}

interface Connection {
  exec(sql: string): void;
  prepare(sql: string): Statement;
  close(): void;
}

interface Sqlite {
  readonly DatabaseSync: new (path: string) => Connection;
}

const BUSY_TIMEOUT_MS = 30_000;
let loaded: Sqlite | null | undefined;

function load(): Sqlite | null {
  const [major = 0, minor = 0] = process.versions.node.split('.').map(Number);
  // Earlier versions of the module lack FTS5.
  if (major < 24 && !(major === 22 && minor >= 16)) return null;
  // Node 22 calls the module experimental on standard error, where a user would take that for a fault.
  const emitWarning: unknown = Reflect.get(process, 'emitWarning');
  process.emitWarning = () => undefined;
  try {
    return (process.getBuiltinModule('node:sqlite') as Sqlite | undefined) ?? null;
  } finally {
    Reflect.set(process, 'emitWarning', emitWarning);
  }
}

export function hasSqlite(): boolean {
  return (loaded ??= load()) !== null;
}

export function requireSqlite(path: string): Sqlite {
  if (hasSqlite()) return loaded!;
  const message = `The library needs node:sqlite, which Node ${process.versions.node} lacks. Run Tagline with Node 22.16 or 24, or a later one.`;
  throw new ProblemError('no-sqlite', path, message);
}

/** See https://sqlite.org/rescode.html. */
const FAULTS: Readonly<Record<number, 'busy' | 'damaged'>> = { 5: 'busy', 11: 'damaged', 26: 'damaged' };

/** Classifies an error from the database. Returns `undefined` for any other error. */
export function faultOf(error: unknown): 'busy' | 'damaged' | 'other' | undefined {
  if (error instanceof SyntaxError && error.message.includes('JSON')) return 'damaged';
  if (!(error instanceof Error && 'errcode' in error)) return undefined;
  // Damage inside a row passes SQLite's own checks, and shows only when the row is used.
  if (/malformed JSON|no such table|invalid fts5 file format|vtable constructor/.test(error.message)) return 'damaged';
  return FAULTS[Number(error.errcode) & 0xff] ?? 'other';
}

/** Builds an error for damage that SQLite cannot detect, so that it is handled like damage that SQLite reports. */
export function damage(message: string): Error {
  return Object.assign(new Error(message), { errcode: 11 });
}

export class Database {
  private readonly connection: Connection;
  private readonly statements = new Map<string, Statement>();

  constructor(path: string, timeoutMs = BUSY_TIMEOUT_MS) {
    this.connection = new (requireSqlite(path).DatabaseSync)(path);
    this.exec(`PRAGMA busy_timeout = ${timeoutMs}`);
  }

  exec(sql: string): void {
    this.connection.exec(sql);
  }

  run(sql: string, ...values: (Cell | Uint8Array)[]): ReturnType<Statement['run']> {
    return this.prepared(sql).run(...values);
  }

  row<Row>(sql: string, ...values: Cell[]): Row | undefined {
    return this.prepared(sql).get(...values) as Row | undefined;
  }

  rows<Row>(sql: string, ...values: Cell[]): Row[] {
    return this.prepared(sql).all(...values) as Row[];
  }

  value<Value extends Cell>(sql: string, ...values: Cell[]): Value | undefined {
    return Object.values(this.row<Record<string, Value>>(sql, ...values) ?? {})[0] ?? undefined;
  }

  /** Returns the column `item` of all rows. It is fetched as one JSON text, several times faster than row by row. */
  list<Item extends Cell>(sql: string, ...values: Cell[]): Item[] {
    return JSON.parse(this.value<string>(`SELECT json_group_array(item) FROM (${sql})`, ...values)!) as Item[];
  }

  /** Runs `work` in a transaction. It must be synchronous, as all tasks of a process share the connection. */
  transaction<Result>(work: () => Result): Result {
    this.exec('BEGIN IMMEDIATE');
    try {
      const result = work();
      this.exec('COMMIT');
      return result;
    } catch (error) {
      try {
        this.exec('ROLLBACK');
      } catch {
        // After some errors SQLite has rolled back by itself.
      }
      throw error;
    }
  }

  /** Copies the main database to `path`. The copy gets that name only once it is complete and flushed. */
  copyTo(path: string): void {
    const temporary = `${path}.${process.pid}.tmp`;
    try {
      fs.rmSync(temporary, { force: true });
      this.run('VACUUM main INTO ?', temporary);
      fs.appendFileSync(temporary, '', { flush: true });
      fs.renameSync(temporary, path);
    } finally {
      fs.rmSync(temporary, { force: true });
    }
  }

  close(): void {
    this.statements.clear();
    this.connection.close();
  }

  private prepared(sql: string): Statement {
    let statement = this.statements.get(sql);
    if (!statement) this.statements.set(sql, (statement = this.connection.prepare(sql)));
    return statement;
  }
}
