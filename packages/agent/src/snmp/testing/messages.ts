/** Version 1 and 2c messages, written and read without the code under test. */

export type Value = [tag: number, content: Buffer];
export type Binding = [oid: string, value: Value];

export const Pdu = { get: 0xa0, getNext: 0xa1, response: 0xa2, getBulk: 0xa5, trap: 0xa7 } as const;

export interface Message {
  version: number;
  community: string;
  type: number;
  id: number;
  /** Error status and index, or in a GETBULK the non-repeaters and repetitions. */
  fields: [number, number];
  bindings: Binding[];
}

function signedBytes(value: bigint): Buffer {
  let size = 1;
  while (BigInt.asIntN(8 * size, value) !== value) size++;
  const digits = BigInt.asUintN(8 * size, value).toString(16);
  return Buffer.from(digits.padStart(2 * size, '0'), 'hex');
}

const numeric =
  (tag: number) =>
  (value: number | bigint): Value => [tag, signedBytes(BigInt(value))];

export const integer = numeric(2);
export const counter32 = numeric(65);
export const gauge = numeric(66);
export const ticks = numeric(67);
export const counter64 = numeric(70);
export const text = (value: string): Value => [4, Buffer.from(value)];
export const hex = (digits: string): Value => [4, Buffer.from(digits.replaceAll(':', ''), 'hex')];
export const empty = (tag: number): Value => [tag, Buffer.alloc(0)];

export function objectId(oid: string): Value {
  const [first = 0, second = 0, ...rest] = oid.split('.').map(Number);
  const bytes = [40 * first + second, ...rest].flatMap((arc) => {
    const digits = [arc % 128];
    for (let left = Math.floor(arc / 128); left > 0; left = Math.floor(left / 128)) {
      digits.unshift(128 + (left % 128));
    }
    return digits;
  });
  return [6, Buffer.from(bytes)];
}

export function encodeElement([tag, content]: Value, longLengths = false): Buffer {
  const { length } = content;
  const header = length < 128 && !longLengths ? [length] : [0x82, length >> 8, length & 255];
  return Buffer.concat([Buffer.from([tag, ...header]), content]);
}

export function encode(message: Message, longLengths = false): Buffer {
  const element = (value: Value): Buffer => encodeElement(value, longLengths);
  const nest = (tag: number, ...parts: Value[]): Value => [tag, Buffer.concat(parts.map(element))];
  const bindings = message.bindings.map(([oid, value]) => nest(0x30, objectId(oid), value));
  const numbers = [message.id, ...message.fields].map(integer);
  const pdu = nest(message.type, ...numbers, nest(0x30, ...bindings));
  return element(nest(0x30, integer(message.version), text(message.community), pdu));
}

export function elementsOf(bytes: Buffer): Value[] {
  const elements: Value[] = [];
  for (let offset = 0; offset < bytes.length; ) {
    const first = bytes.readUInt8(offset + 1);
    const extra = first < 128 ? 0 : first - 128;
    const length = extra === 0 ? first : bytes.readUIntBE(offset + 2, extra);
    const start = offset + 2 + extra;
    elements.push([bytes.readUInt8(offset), bytes.subarray(start, start + length)]);
    offset = start + length;
  }
  return elements;
}

function oidOf(bytes: Buffer): string {
  const arcs: number[] = [];
  let arc = 0;
  for (const byte of bytes) {
    arc = arc * 128 + (byte & 127);
    if (byte >= 128) continue;
    arcs.push(...(arcs.length === 0 ? [Math.floor(arc / 40), arc % 40] : [arc]));
    arc = 0;
  }
  return arcs.join('.');
}

export function decode(bytes: Buffer): Message {
  const inside = (value: Value | undefined): Value[] => elementsOf((value as Value)[1]);
  const numberIn = (value: Value | undefined): number =>
    (value as Value)[1].readIntBE(0, (value as Value)[1].length);
  const [version, community, pdu] = inside(elementsOf(bytes)[0]);
  const [id, first, second, list] = inside(pdu);
  return {
    version: numberIn(version),
    community: String(community?.[1]),
    type: pdu?.[0] ?? 0,
    id: numberIn(id),
    fields: [numberIn(first), numberIn(second)],
    bindings: inside(list).map((binding): Binding => {
      const [oid, value] = inside(binding) as [Value, Value];
      return [oidOf(oid[1]), value];
    }),
  };
}
