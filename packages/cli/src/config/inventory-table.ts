import { describeIssue, flattenIssues } from '@netverdict/manager';
import { InputError } from '@netverdict/proto';
import { columnKey, quoteCell, readTable, type TableRow } from '../files/table.ts';
import { credentialProblem } from './inventory.ts';
import { type DeclaredDevice, deviceSchema, MAX_DEVICES } from './inventory-schema.ts';

const MAX_PROBLEMS_SHOWN = 20;
const MAX_LINES_NAMED = 10;

/** Header names by field, best first, as `columnKey` spells them. NetBox's own are among them. */
const HEADERS = {
  name: ['name', 'devicename', 'device', 'hostname'],
  address: [
    ...['address', 'addresses', 'ipaddress', 'ip', 'primaryip', 'managementip', 'mgmtip'],
    ...['ipv4address', 'primaryipv4', 'primaryip4', 'ipv4'],
    ...['ipv6address', 'primaryipv6', 'primaryip6', 'ipv6', 'host'],
  ],
  site: ['site'],
  snmp: ['snmp', 'credential'],
  snmpPort: ['snmpport'],
  status: ['status'],
};

type Field = keyof typeof HEADERS;

const LABEL_HEADERS = [
  'role',
  'tenant',
  'region',
  'location',
  'rack',
  'manufacturer',
  'type',
  'platform',
];

/** NetBox's states of a device that is not meant to answer. */
const OUT_OF_SERVICE = ['offline', 'planned', 'staged', 'inventory', 'decommissioning'];

export interface TableDefaults {
  site?: string;
  snmp?: string;
}

export interface TableContext {
  /** Names in use; this file's are added. */
  taken: Set<string>;
  /** Undefined when they are not known here. */
  credentials: string[] | undefined;
}

interface Header {
  line: number;
  keys: string[];
  labels: [label: string, column: number][];
}

function headerOf({ line, cells }: TableRow): Header | undefined {
  const keys = cells.map(columnKey);
  if (!keys.some((key) => HEADERS.address.includes(key))) return undefined;
  const labels = cells.flatMap((cell, column): Header['labels'] => {
    const [, own] = /^label\s*[:.]\s*(.+)$/i.exec(cell) ?? [];
    const label = own ?? LABEL_HEADERS.find((known) => known === keys[column]);
    return label === undefined ? [] : [[label, column]];
  });
  return { line, keys, labels };
}

function cellOf({ cells }: TableRow, { keys }: Header, field: Field): string | undefined {
  const candidates = HEADERS[field].map((key) => cells[keys.indexOf(key)]);
  // Tables that are copied from NetBox's pages show a dash for an empty cell.
  return candidates.find((cell) => cell && !/^[-–—]$/.test(cell));
}

/** Throws the reason when the row is wrong. */
function deviceOf(
  row: TableRow,
  header: Header,
  defaults: TableDefaults,
  context: TableContext,
): DeclaredDevice {
  if (row.cells.length > header.keys.length) {
    const fix = 'quote a cell that holds the delimiter';
    throw new Error(`more cells than the header on line ${header.line} has; ${fix}`);
  }
  const cell = (field: Field): string | undefined => cellOf(row, header, field);
  const addresses =
    cell('address')
      ?.split(/[\s,;]+/)
      .filter(Boolean) ?? [];
  const labels = header.labels.map(([label, column]) => [label, row.cells[column]]);
  const written = {
    name: cell('name') ?? addresses[0]?.replace(/\/\d+$/, ''),
    address: addresses,
    site: cell('site') ?? defaults.site,
    snmp: cell('snmp') ?? defaults.snmp,
    snmpPort: cell('snmpPort') && Number(cell('snmpPort')),
    labels: Object.fromEntries(labels.filter(([, value]) => value)),
  };
  const { data, error } = deviceSchema.safeParse(written, { error: describeIssue });
  if (error) {
    const [{ path = [], message = '' } = {}] = flattenIssues(error.issues);
    const shown = path[0] === 'address' ? ` ${quoteCell(cell('address') ?? '')}` : '';
    throw new Error(`${String(path[0])}${shown}: ${message}`);
  }
  if (context.taken.has(data.name)) throw new Error(`name: ${quoteCell(data.name)} is used twice`);
  const problem = credentialProblem(data.snmp, context.credentials);
  if (problem !== undefined) throw new Error(`snmp: ${problem}`);
  context.taken.add(data.name);
  return data;
}

function warnOfSkipped(path: string, rows: TableRow[], reason: string): void {
  if (rows.length === 0) return;
  const lines = rows.slice(0, MAX_LINES_NAMED).map(({ line }) => line);
  const more = rows.length > lines.length ? ` and ${rows.length - lines.length} more` : '';
  process.stderr.write(
    `${path}: not watching the rows ${reason}: line ${lines.join(', ')}${more}\n`,
  );
}

function splitAtHeader(path: string): { header: Header; rows: TableRow[] } {
  const rows = readTable(path);
  const start = rows.findIndex(headerOf);
  const header = rows[start] && headerOf(rows[start]);
  if (!header) {
    throw new InputError(`${path}: no header line with a column such as "address" or "IP Address"`);
  }
  if (header.keys.some((key) => key.includes('community'))) {
    const fix = 'put it under credentials, and its name in a column "snmp"';
    throw new InputError(`${path}:${header.line}: a community is a secret; ${fix}`);
  }
  if (rows.length - start - 1 > MAX_DEVICES) {
    throw new InputError(`${path}: more than the limit of ${MAX_DEVICES} devices`);
  }
  return { header, rows: rows.slice(start + 1) };
}

/** Reads devices from a spreadsheet's CSV or a NetBox device export. */
export function readInventoryTable(
  path: string,
  defaults: TableDefaults,
  context: TableContext,
): DeclaredDevice[] {
  const { header, rows } = splitAtHeader(path);
  const devices: DeclaredDevice[] = [];
  const problems: string[] = [];
  const idle: TableRow[] = [];
  const withoutAddress: TableRow[] = [];
  for (const row of rows) {
    try {
      if (OUT_OF_SERVICE.includes(columnKey(cellOf(row, header, 'status') ?? ''))) idle.push(row);
      else if (cellOf(row, header, 'address') === undefined) withoutAddress.push(row);
      else devices.push(deviceOf(row, header, defaults, context));
    } catch (error) {
      problems.push(`${path}:${row.line}: ${(error as Error).message}`);
      if (problems.length === MAX_PROBLEMS_SHOWN) break;
    }
  }
  if (problems.length > 0) throw new InputError(problems.join('\n'));
  warnOfSkipped(path, idle, 'whose status is out of service');
  warnOfSkipped(path, withoutAddress, 'without an address');
  return devices;
}
