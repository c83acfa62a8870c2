import type { StoredMessage } from '@netverdict/proto';
import type { Outgoing } from '../store/partition-store.ts';
import type { State } from '../store/state.ts';

/** A state machine that is fed from one stream, by one manager at a time. */
export interface Stage {
  /** When it throws, the message is set aside. */
  apply(message: StoredMessage): void;
  /** Takes a message that an earlier owner applied, to rebuild cold state. Sends nothing. */
  relearn?(message: StoredMessage): void;
  /** How often its cold state is stored, if it has any. */
  checkpointEveryMs?: number;
  /** Steps that send nothing may wait up to a second, to share a commit. */
  sharesCommits?: boolean;
  /** Work beside the stream, such as sending notifications, until `signal` aborts. */
  run?(signal: AbortSignal): Promise<void>;
}

export interface StageHost {
  state: State;
  /** The fencing token of this ownership. */
  token: string;
  /** Publishes after the present step is committed. */
  send(message: Outgoing): void;
  /** Has a change stored soon that was made outside `apply`. */
  requestCommit(): void;
  /** False while older messages are still being worked off. */
  isCaughtUp(): boolean;
  /** False when the lease may have run out, as after a freeze. Check it before any outside effect. */
  ownsPartition(): boolean;
}

export interface PartitionSpec {
  name: string;
  stream: string;
  subject: string;
  build(host: StageHost): Stage;
}
