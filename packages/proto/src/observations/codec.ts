import { fileURLToPath } from 'node:url';
import protobuf from 'protobufjs';
import type { Observation } from './observation.ts';

/** The version of every format that is sent or stored. */
export const FORMAT_VERSION = 1;

/** The bytes are not a batch that this release can read. */
export class DecodeError extends Error {
  override readonly name = 'DecodeError';
}

interface Batch extends Record<string, unknown> {
  formatVersion: number;
  timeMs: number;
}

let batchType: protobuf.Type | undefined;

function batch(): protobuf.Type {
  batchType ??= protobuf
    .loadSync(fileURLToPath(new URL('../../schema/observations.proto', import.meta.url)))
    .lookupType('netverdict.v1.Batch');
  return batchType;
}

export function encodeObservation(observation: Observation): Uint8Array {
  return batch()
    .encode({ ...observation, formatVersion: FORMAT_VERSION })
    .finish();
}

function readBatch(bytes: Uint8Array): Batch {
  try {
    return batch().toObject(batch().decode(bytes), { defaults: true }) as Batch;
  } catch (cause) {
    throw new DecodeError(`not an observation batch: ${(cause as Error).message}`, { cause });
  }
}

const BODIES: readonly Observation['type'][] = ['heartbeat', 'ping', 'snmp', 'trap', 'flows'];

/** Optional fields that were not sent are absent. Throws `DecodeError`. */
export function decodeObservation(bytes: Uint8Array): Observation {
  const decoded = readBatch(bytes);
  if (decoded.formatVersion !== FORMAT_VERSION) {
    throw new DecodeError(`batch has format version ${decoded.formatVersion}`);
  }
  const type = BODIES.find((body) => decoded[body] !== undefined);
  if (type === undefined) throw new DecodeError('batch has no body of a known kind');
  if (!Number.isFinite(decoded.timeMs)) throw new DecodeError('batch has no valid time');
  return { type, timeMs: decoded.timeMs, [type]: decoded[type] } as unknown as Observation;
}
