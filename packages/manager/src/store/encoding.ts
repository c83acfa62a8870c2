import { Encoder } from 'cbor-x';

/** Plain CBOR (RFC 8949) with typed arrays (RFC 8746): compact, and the same on every Node. */
const cbor = new Encoder({ useRecords: false, mapsAsObjects: true, copyBuffers: true });

export function encodeStored(value: unknown): Buffer {
  return cbor.encode(value);
}

export function decodeStored<Value>(bytes: Uint8Array): Value {
  return cbor.decode(bytes);
}
