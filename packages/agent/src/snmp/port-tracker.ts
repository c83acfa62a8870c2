import { createHash } from 'node:crypto';
import {
  ALL_INTERFACE_COLUMNS,
  type ColumnPlan,
  type PortStatus,
  planInterfaceColumns,
  readPortStatus,
} from './mibs/interfaces.ts';
import { PortList, readPorts } from './mibs/ports.ts';
import { packPorts, unpackPorts } from './packed-ports.ts';
import type { Reader, Table } from './wire/reader.ts';

/** Equal while no port comes, goes or changes, not even briefly between two polls. */
function digestOf({ columns }: PortStatus): string {
  let text = '';
  for (const [index, { value }] of columns.operStatus) {
    text += `${index}:${value}:${columns.lastChange.get(index)?.value} `;
  }
  return createHash('sha1').update(text).digest('base64');
}

/** Keeps a device's ports and counter columns, and reads them anew only when they may differ. */
export class PortTracker {
  #packed = packPorts(new PortList([], true));
  /** Held from `readStatus` until `rest`. */
  #unpacked: PortList | undefined;
  #isStale = true;
  #columns: ColumnPlan | undefined;
  #digest: string | undefined;

  get list(): PortList {
    return this.#unpacked ?? unpackPorts(this.#packed);
  }

  /** Frees memory until the next poll. */
  rest(): void {
    this.#unpacked = undefined;
  }

  /** The indexes may stand for other ports now. */
  doubt(): void {
    this.#isStale = true;
  }

  forget(): void {
    this.#keep(new PortList([], true));
    this.#columns = undefined;
    this.#isStale = true;
  }

  /** Afterwards `list` fits the status. */
  async readStatus(reader: Reader, reread: boolean): Promise<PortStatus & { changed: boolean }> {
    this.#unpacked = this.list;
    const status = await readPortStatus(reader, this.list.ports.length || undefined);
    const digest = status.partial ? this.#digest : digestOf(status);
    const changed = this.#digest !== undefined && digest !== this.#digest;
    this.#digest = digest;
    if (changed || reread || this.#isStale) await this.#readList(reader);
    return { ...status, changed };
  }

  /** `survey` tries the columns again that were absent or not needed. */
  async readCounters(reader: Reader, survey: boolean): Promise<Table<string>> {
    if (this.#columns && !survey) return reader.walk(this.#columns, this.list.ports.length);
    const all = await reader.walk(ALL_INTERFACE_COLUMNS);
    if (!all.partial || !reader.trouble) this.#columns = planInterfaceColumns(all);
    return all;
  }

  /** A failed reading could give ports other names, so it is not used. */
  async #readList(reader: Reader): Promise<void> {
    const list = await readPorts(reader);
    this.#isStale = list.partial && reader.trouble !== undefined;
    const mayRecover = reader.fatal !== undefined || !this.list.partial;
    if (this.#isStale && mayRecover) return;
    if (list.ports.length !== this.list.ports.length) this.#columns = undefined;
    this.#keep(list);
  }

  #keep(list: PortList): void {
    this.#unpacked = list;
    this.#packed = packPorts(list);
  }
}
