import type { Observation } from './observations/observation.ts';
import { emptySweep, type PingSweep } from './observations/ping.ts';

/** Part of the wire format: agents and managers must agree on it. */
export const SHARD_COUNT = 16;

/** FNV-1a over UTF-16 code units, then stirred so that names which differ little land far apart. */
export function hashText(text: string): number {
  let hash = 0x811c9dc5;
  for (let index = 0; index < text.length; index++) {
    hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193);
  }
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return (hash ^ (hash >>> 16)) >>> 0;
}

/** The shard of a device, segment or agent name. */
export function shardOf(name: string): number {
  return hashText(name) % SHARD_COUNT;
}

function splitSweep(sweep: PingSweep): Map<number, PingSweep> {
  const parts = new Map<number, Required<PingSweep>>();
  sweep.devices.forEach((device, row) => {
    const shard = shardOf(device);
    let part = parts.get(shard);
    if (part === undefined) {
      part = emptySweep();
      parts.set(shard, part);
    }
    part.devices.push(device);
    part.sent.push(sweep.sent[row] ?? 0);
    part.received.push(sweep.received[row] ?? 0);
    part.rttMs.push(sweep.rttMs[row] ?? Number.NaN);
    part.jitterMs.push(sweep.jitterMs[row] ?? Number.NaN);
    part.lossPercent.push(sweep.lossPercent?.[row] ?? Number.NaN);
  });
  for (const error of sweep.errors) parts.get(shardOf(error.device))?.errors.push(error);
  for (const path of sweep.paths ?? []) parts.get(shardOf(path.device))?.paths.push(path);
  return parts;
}

/** Routes an agent's observation, so that all that concerns one device meets in one shard. */
export function splitByShard(agent: string, observation: Observation): [number, Observation][] {
  switch (observation.type) {
    case 'heartbeat':
      return [[shardOf(agent), observation]];
    case 'snmp':
      return [[shardOf(observation.snmp.device), observation]];
    case 'trap':
      return [[shardOf(observation.trap.device), observation]];
    case 'flows':
      return [[shardOf(observation.flows.segment), observation]];
    case 'ping':
      return [...splitSweep(observation.ping)].map(([shard, ping]) => [
        shard,
        { ...observation, ping },
      ]);
  }
}
