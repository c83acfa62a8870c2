import { SHARD_COUNT } from '@netverdict/proto';

export function shardName(shard: number): string {
  return `shard-${shard}`;
}

export const SHARDS: readonly string[] = Array.from({ length: SHARD_COUNT }, (_, shard) =>
  shardName(shard),
);

/** The one correlation domain. */
export const DECIDE = 'decide';
export const NOTIFY = 'notify';

/** In the order in which data flows through them. */
export const PARTITIONS: readonly string[] = [...SHARDS, DECIDE, NOTIFY];
