import { ELEMENT, LAST_STANDARD_ELEMENT, type Template, VARIABLE_LENGTH } from './elements.ts';

export const FIRST_TEMPLATE_ID = 256;
const MAX_FIELDS = 512;
const ENTERPRISE_BIT = 0x8000;
const REVERSE_ENTERPRISE = 29_305;
const REVERSE_ELEMENTS: Record<number, number> = {
  [ELEMENT.octets]: ELEMENT.reverseOctets,
  [ELEMENT.packets]: ELEMENT.reversePackets,
};

/** A set of templates: NetFlow v9 (RFC 3954) or IPFIX (RFC 7011), for flows or for options. */
export interface TemplateSet {
  view: DataView;
  at: number;
  end: number;
  isIpfix: boolean;
  isOptions: boolean;
}

/** Calls `define` for each template, with undefined for one that is withdrawn or unusable. */
export function readTemplates(
  set: TemplateSet,
  define: (id: number, template: Template | undefined) => void,
): void {
  const { view, end, isIpfix, isOptions } = set;
  let at = set.at;
  while (at + 4 <= end) {
    const id = view.getUint16(at);
    const size = view.getUint16(at + 2);
    if (id < FIRST_TEMPLATE_ID) return; // Padding.
    const hasScope = isOptions && !(isIpfix && size === 0);
    const fieldsAt = at + (hasScope ? 6 : 4);
    if (fieldsAt > end) return;
    // A v9 options template gives two lengths in bytes, and numbers its scope fields differently.
    const isV9Options = isOptions && !isIpfix;
    const count = isV9Options ? (size + view.getUint16(at + 4)) >> 2 : size;
    const read = readFields(set, fieldsAt, count, isV9Options ? size >> 2 : 0);
    define(id, read?.template);
    if (read === undefined) return;
    at = read.end;
  }
}

function readFields(
  { view, end, isIpfix, isOptions }: TemplateSet,
  start: number,
  count: number,
  ignoredCount: number,
): { template: Template | undefined; end: number } | undefined {
  const fields: number[] = [];
  let minRecordBytes = 0;
  let at = start;
  for (let index = 0; index < count; index++) {
    if (at + 4 > end) return undefined;
    const isEnterprise = isIpfix && (view.getUint16(at) & ENTERPRISE_BIT) !== 0;
    if (isEnterprise && at + 8 > end) return undefined;
    const element = index < ignoredCount ? ELEMENT.ignored : elementAt(view, at, isEnterprise);
    const length = view.getUint16(at + 2);
    if (length > 0) fields.push(element, length);
    minRecordBytes += length === VARIABLE_LENGTH ? 1 : length;
    at += isEnterprise ? 8 : 4;
  }
  if (minRecordBytes === 0 || count > MAX_FIELDS) return { template: undefined, end: at };
  return { template: { isOptions, fields: Uint16Array.from(fields), minRecordBytes }, end: at };
}

function elementAt(view: DataView, at: number, isEnterprise: boolean): number {
  const number = view.getUint16(at);
  if (!isEnterprise) return number <= LAST_STANDARD_ELEMENT ? number : ELEMENT.ignored;
  if (view.getUint32(at + 4) !== REVERSE_ENTERPRISE) return ELEMENT.ignored;
  return REVERSE_ELEMENTS[number & ~ENTERPRISE_BIT] ?? ELEMENT.ignored;
}
