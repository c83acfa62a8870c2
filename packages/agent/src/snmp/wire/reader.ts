import { Tag } from './ber.ts';
import { Column, indexesOf } from './column.ts';
import { asSnmpError, SnmpError } from './errors.ts';
import type { Habits } from './habits.ts';
import type { Varbind } from './library.ts';
import type { Requester } from './session.ts';

export interface Table<Name extends string> {
  columns: Record<Name, Column>;
  /** The walk failed or was cut off, so rows may be absent. */
  partial: boolean;
}

export interface ReadLimits {
  valuesPerRequest: number;
  maxRows: number;
  /** By `performance.now()`. No request starts after it. */
  deadlineMs: number;
}

interface ColumnCursor {
  prefix: string;
  lastOid: string;
  rows: Column;
  done: boolean;
  /** It ended otherwise than at the next column, so the agent may have more of it. */
  brokeOff?: boolean;
}

export const SYS_UPTIME = '1.3.6.1.2.1.1.3.0';
const MAX_VALUES_PER_GET = 40;
/** A reply of this many values fits any path, so a smaller request would not help. */
const SMALL_REQUEST = 10;
const MAX_CELLS_BY_NAME = 2_000;

/** One object may cause these, while the agent is alive. */
const COLUMN_FAILURES = ['no-such-name', 'agent-error', 'undecodable', 'timeout'];

const hasValue = ({ type }: Varbind): boolean => type < Tag.noSuchObject && type !== Tag.null;

/** The table that a column belongs to. */
const entryOf = (prefix: string): string => prefix.replace(/\d+\.$/, '');

/** Undefined for an object outside the column. */
function indexIn({ oid, stem, leaf }: Varbind, prefix: string): string | undefined {
  if (stem === prefix) return leaf;
  return oid.startsWith(prefix) ? oid.slice(prefix.length) : undefined;
}

/**
 * What a GETBULK returns past a column's end is wasted, and may be huge. So a table of unknown size
 * starts with one row, and no request runs far ahead of what was found.
 */
function usefulRepetitions(open: ColumnCursor[], expectedRows: number | undefined): number {
  const rowsRead = open[0]?.rows.size ?? 0;
  // The value after the last row shows that a column has ended.
  if (expectedRows !== undefined && rowsRead <= expectedRows) return expectedRows - rowsRead + 1;
  return open.some(({ rows }) => rows.size === 0) ? 1 : Math.max(SMALL_REQUEST, rowsRead);
}

/** Reads objects and tables for one job, working around the agent's faults and noting them. */
export class Reader {
  /** The first failure that cost this job some data. */
  trouble: SnmpError | undefined;
  /** Set once no further request is worth sending. */
  fatal: SnmpError | undefined;
  readonly #requester: Requester;
  readonly #habits: Habits;
  readonly #limits: ReadLimits;
  #bulkWorks = false;

  constructor(requester: Requester, habits: Habits, limits: ReadLimits) {
    this.#requester = requester;
    this.#habits = habits;
    this.#limits = limits;
  }

  /** Leaves out the objects that the device lacks. Rejects when it does not answer. */
  async get<Name extends string>(
    oids: Record<Name, string>,
  ): Promise<Partial<Record<Name, Varbind>>> {
    const wanted = Object.entries(oids) as [Name, string][];
    const found = new Map<string, Varbind>();
    for (let start = 0; start < wanted.length; ) {
      const size = Math.min(this.#size, MAX_VALUES_PER_GET);
      const batch = wanted.slice(start, start + size).map(([, oid]) => oid);
      await this.#getInto(found, batch);
      start += size;
    }
    const values: Partial<Record<Name, Varbind>> = {};
    for (const [name, oid] of wanted) {
      const varbind = found.get(oid);
      if (varbind) values[name] = varbind;
    }
    return values;
  }

  /** As `get`, but a failure only costs these objects. */
  async tryGet<Name extends string>(
    oids: Record<Name, string>,
  ): Promise<Partial<Record<Name, Varbind>>> {
    try {
      return await this.get(oids);
    } catch (error) {
      const failed = asSnmpError(error);
      if (failed.failure === 'timeout') await this.#requireAlive().catch(asSnmpError);
      this.#note(failed);
      return {};
    }
  }

  /**
   * Walks columns side by side, each from its own last OID. It never rejects: what was read is
   * kept. `expectedRows` only sizes the requests.
   */
  async walk<Name extends string>(
    oids: Record<Name, string>,
    expectedRows?: number,
  ): Promise<Table<Name>> {
    const table = { columns: {} as Record<Name, Column>, partial: false };
    const cursors = (Object.entries(oids) as [Name, string][]).map(([name, oid]): ColumnCursor => {
      table.columns[name] = new Column();
      return { prefix: `${oid}.`, lastOid: oid, rows: table.columns[name], done: false };
    });
    for (let open = cursors; open.length > 0; ) {
      const repetitions = this.#usesBulk ? usefulRepetitions(open, expectedRows) : 1;
      const batch = open.slice(0, this.#width(open, repetitions, expectedRows));
      if (!(await this.#advance(batch, repetitions))) table.partial = true;
      open = open.filter((cursor) => !cursor.done);
    }
    for (const cursor of cursors) {
      if (cursor.brokeOff) await this.#askByName(cursor, cursors);
    }
    return table;
  }

  /** Runs a job on the bridge of one VLAN, which Cisco shows under a community or context. */
  inVlan<Result>(vlan: number, job: (reader: Reader) => Promise<Result>): Promise<Result> {
    return this.#requester.inVlan(vlan, (requester) =>
      job(new Reader(requester, { ...this.#habits }, this.#limits)),
    );
  }

  get #size(): number {
    return Math.min(this.#habits.maxValues ?? Infinity, this.#limits.valuesPerRequest);
  }

  get #usesBulk(): boolean {
    return this.#requester.hasBulk && !this.#habits.noBulk;
  }

  /** How many columns to ask for at once. */
  #width(open: ColumnCursor[], repetitions: number, expectedRows: number | undefined): number {
    const widest = Math.min(this.#size, MAX_VALUES_PER_GET);
    // Few columns to their end take fewer requests than all of them a few rows further.
    if (expectedRows !== undefined)
      return Math.min(widest, Math.floor(this.#size / repetitions) || 1);
    const untried = open.findIndex(({ rows }) => rows.size === 0);
    return untried < 0 ? widest : Math.min(widest, untried + SMALL_REQUEST);
  }

  #checkTime(): void {
    if (performance.now() > this.#limits.deadlineMs) {
      this.fatal ??= new SnmpError('overrun', 'the device is too slow to read in time');
    }
    if (this.fatal) throw this.fatal;
  }

  async #getInto(found: Map<string, Varbind>, oids: string[]): Promise<void> {
    if (oids.length === 0) return;
    this.#checkTime();
    try {
      for (const varbind of await this.#requester.get(oids)) {
        if (hasValue(varbind)) found.set(varbind.oid, varbind);
      }
    } catch (error) {
      const { failure, oid } = asSnmpError(error);
      if (failure !== 'too-big' && failure !== 'no-such-name' && failure !== 'agent-error') {
        throw error;
      }
      if (oids.length === 1) return;
      const others = oids.filter((other) => other !== oid);
      if (failure !== 'too-big' && others.length < oids.length) return this.#getInto(found, others);
      const half = Math.ceil(oids.length / 2);
      if (failure === 'too-big') this.#habits.maxValues = Math.min(half, this.#size);
      await this.#getInto(found, oids.slice(0, half));
      await this.#getInto(found, oids.slice(half));
    }
  }

  /** Moves some of these columns on, or ends them. False when rows may have been lost. */
  async #advance(batch: ColumnCursor[], repetitions: number): Promise<boolean> {
    try {
      const oids = batch.map((cursor) => cursor.lastOid);
      const reply = await this.#next(oids, Math.min(this.#size, oids.length * repetitions));
      let whole = true;
      batch.forEach((cursor, position) => {
        if (!this.#take(cursor, reply[position] ?? [])) whole = false;
      });
      return whole;
    } catch (error) {
      return this.#recover(batch, repetitions, asSnmpError(error));
    }
  }

  /** A cell that the agent cannot give stops a walk. Other columns tell which rows lie past it. */
  async #askByName({ prefix, rows }: ColumnCursor, cursors: ColumnCursor[]): Promise<void> {
    const siblings = cursors.filter((other) => entryOf(other.prefix) === entryOf(prefix));
    const lacking = indexesOf(...siblings.map((other) => other.rows))
      .filter((index) => !rows.get(index))
      .slice(0, MAX_CELLS_BY_NAME);
    const oids = lacking.map((index) => prefix + index);
    const found = await this.tryGet(Object.fromEntries(oids.map((oid) => [oid, oid])));
    for (const index of lacking) {
      const cell = found[prefix + index];
      if (cell) rows.add(index, cell);
    }
  }

  async #recover(batch: ColumnCursor[], repetitions: number, error: SnmpError): Promise<boolean> {
    const { failure } = error;
    const asked = Math.min(this.#size, batch.length * repetitions);
    if (failure === 'too-big' && asked > 1) {
      this.#habits.maxValues = Math.floor(asked / 2);
      return true;
    }
    const blamed = batch.length === 1 ? batch : batch.filter((c) => c.lastOid === error.oid);
    if (failure === 'no-such-name' && blamed.length > 0) {
      // Version 1 has no other way to say that nothing follows.
      for (const cursor of blamed) cursor.done = true;
      return true;
    }
    if (failure === 'timeout') await this.#requireAlive().catch(asSnmpError);
    const isOneColumnsFault = !this.fatal && COLUMN_FAILURES.includes(failure);
    if (isOneColumnsFault && batch.length > 1) {
      let whole = true;
      for (const cursor of batch) whole = (await this.#advance([cursor], 1)) && whole;
      // No column is at fault, so their number was.
      if (whole && failure === 'timeout') this.#habits.maxValues = Math.ceil(batch.length / 2);
      return whole;
    }
    this.#note(error);
    for (const cursor of batch) {
      cursor.done = true;
      cursor.brokeOff = failure === 'agent-error';
    }
    return false;
  }

  #take(cursor: ColumnCursor, varbinds: Varbind[]): boolean {
    const { prefix, rows } = cursor;
    for (const varbind of varbinds) {
      // An end of the MIB in a form that the library cannot read has been relabelled.
      const isRelabelled = varbind.type === Tag.opaque && varbind.oid === cursor.lastOid;
      const index = indexIn(varbind, prefix);
      if (varbind.type === Tag.endOfMibView || isRelabelled || index === undefined) {
        cursor.done = true;
        // Some agents end the whole MIB at a cell that they cannot give.
        cursor.brokeOff = varbind.type === Tag.endOfMibView;
        return true;
      }
      const isFull = rows.size >= this.#limits.maxRows;
      if (isFull || !rows.add(index, varbind)) {
        if (!isFull) this.#habits.loops = true;
        cursor.brokeOff = !isFull;
        cursor.done = true;
        return false;
      }
      cursor.lastOid = varbind.oid;
    }
    return true;
  }

  /** What follows each OID: by GETBULK, a smaller GETBULK or GETNEXT, whichever works. */
  async #next(oids: string[], size: number): Promise<Varbind[][]> {
    if (!this.#usesBulk) return this.#getNext(oids);
    const first = await this.#getBulk(oids, size);
    if (!(first instanceof SnmpError)) return first;
    if (first.failure === 'timeout') await this.#requireAlive();
    if (size > SMALL_REQUEST) {
      const smaller = Math.max(SMALL_REQUEST, Math.floor(size / 2));
      const probe = await this.#getBulk(oids.slice(0, SMALL_REQUEST), SMALL_REQUEST, 0);
      if (!(probe instanceof SnmpError)) {
        // An error reply may be about an object past the table's end, and not about the size.
        if (first.failure !== 'agent-error') this.#habits.maxValues = smaller;
        return probe;
      }
    }
    const reply = await this.#getNext(oids.slice(0, SMALL_REQUEST));
    if (!this.#bulkWorks) this.#habits.noBulk = true;
    return reply;
  }

  /** Returns, rather than throws, the failures that another kind of request might avoid. */
  async #getBulk(oids: string[], size: number, retries?: number): Promise<Varbind[][] | SnmpError> {
    this.#checkTime();
    try {
      const repetitions = Math.max(1, Math.floor(size / oids.length));
      const reply = await this.#requester.getBulk(oids, repetitions, retries);
      if (reply.length === 0) return new SnmpError('agent-error', 'an empty reply');
      this.#bulkWorks = true;
      return reply;
    } catch (error) {
      const failed = asSnmpError(error);
      if (['timeout', 'undecodable', 'agent-error'].includes(failed.failure)) return failed;
      throw failed;
    }
  }

  async #getNext(oids: string[]): Promise<Varbind[][]> {
    this.#checkTime();
    return (await this.#requester.getNext(oids)).map((varbind) => [varbind]);
  }

  /** Tells a request that the agent chokes on from an agent that has gone. */
  async #requireAlive(): Promise<void> {
    this.#checkTime();
    try {
      await this.#requester.get([SYS_UPTIME]);
    } catch (error) {
      if (asSnmpError(error).failure !== 'timeout') return;
      this.fatal = asSnmpError(error);
      throw error;
    }
  }

  #note(error: SnmpError): void {
    this.trouble ??= error;
    if (error.failure === 'local-error') this.fatal ??= error;
  }
}

/** Names the columns of one table: `columnsOf('1.3.6.1.2.1.2.2.1', { descr: 2 })`. */
export function columnsOf<Name extends string>(
  entry: string,
  arcs: Record<Name, number | string>,
): Record<Name, string> {
  const oids = Object.entries(arcs).map(([name, arc]) => [name, `${entry}.${arc}`]);
  return Object.fromEntries(oids);
}
