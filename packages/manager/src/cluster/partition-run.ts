import { type Bus, pause, type StoredMessage } from '@netverdict/proto';
import type { Redis } from 'ioredis';
import type { Logger } from 'pino';
import { type Outgoing, PartitionStore, type Progress } from '../store/partition-store.ts';
import { setAside } from '../store/set-aside.ts';
import { State, type StateChange } from '../store/state.ts';
import { emptyOutbox } from './outbox.ts';
import type { PartitionSpec, Stage } from './stage.ts';
import type { Turns } from './turns.ts';

/** What is in no hurry, such as a position that moved without any effect, is stored this often. */
const IDLE_COMMIT_MS = 1_000;
const CHECKPOINT_MS = 300_000;
/** Cold entries in one commit ahead of a checkpoint: some megabytes of detector state. */
const SLICE_ENTRIES = 100;
/** Reading waits for a commit after this many messages, which bounds what is uncommitted. */
const MESSAGES_PER_COMMIT = 200;
/** The longest that one partition keeps the others, and the leases, waiting. */
const TURN_MS = 20;
/** A message that waited no longer than this was not part of a backlog. */
const CAUGHT_UP_MS = 1_000;
/** A reader hears from its server every second, even when there is nothing to read. */
const READER_SILENT_MS = 1_800;
const STREAM_CHECK_MS = 10_000;

export interface RunOptions {
  spec: PartitionSpec;
  token: string;
  redis: Redis;
  bus: Bus;
  log: Logger;
  turns: Turns;
  ownsPartition(): boolean;
  prepare(): Promise<void>;
}

/**
 * One ownership of one partition: load, read the stream, commit, publish. Any failure to commit
 * ends the run, and whoever owns the partition next starts from what Redis holds.
 */
export class PartitionRun {
  readonly finished: Promise<void>;
  /** Messages that wait to be read. */
  lag = 0;

  readonly #options: RunOptions;
  readonly #store: PartitionStore;
  readonly #abort = new AbortController();
  #state = new State();
  #progress: Progress = { stream: '', position: 0, checkpoint: 0, processed: 0, setAside: 0 };
  /** The last sequence in memory. It is behind `position` while cold state is being rebuilt. */
  #learned = 0;
  #outgoing: Outgoing[] = [];
  #committedPosition = 0;
  #lastCommitMs = 0;
  #checkpointEveryMs = CHECKPOINT_MS;
  #checkpointDueMs = Number.POSITIVE_INFINITY;
  /** The commits that are still to come before the checkpoint that is due. */
  #slicesLeft: number | undefined;
  #commits: Promise<void> = Promise.resolve();
  #commitQueued = false;
  #failure: unknown;
  #caughtUpMs = Number.NEGATIVE_INFINITY;

  constructor(options: RunOptions) {
    this.#options = options;
    this.#store = new PartitionStore(options.redis, options.spec.name, options.token);
    this.finished = this.#run();
  }

  get token(): string {
    return this.#options.token;
  }

  /** Whether it has lately been shown to keep up with its stream. */
  get caughtUp(): boolean {
    return performance.now() - this.#caughtUpMs < READER_SILENT_MS;
  }

  /** Ends the run at once, and discards what is not committed. */
  abandon(reason: Error): void {
    this.#fail(reason);
  }

  /** Ends the run after a last checkpoint. */
  stop(): void {
    this.#abort.abort();
  }

  async #run(): Promise<void> {
    const { signal } = this.#abort;
    const startedMs = performance.now();
    const stage = await this.#load();
    const loadMs = Math.round(performance.now() - startedMs);
    this.#options.log.debug(`took over ${this.#options.spec.name} in ${loadMs} ms`);
    const timer = setInterval(() => this.#requestCommit(), IDLE_COMMIT_MS);
    const tasks = [this.#read(stage), this.#watchStream(), stage.run?.(signal)];
    await Promise.all(tasks.map((task) => task?.catch((error) => this.#fail(error))));
    clearInterval(timer);
    this.#checkpointDueMs = 0;
    do {
      this.#requestCommit();
      await this.#commits;
    } while (this.#checkpointDueMs === 0 && this.#failure === undefined);
    if (this.#failure !== undefined) throw this.#failure;
  }

  async #load(): Promise<Stage> {
    const { spec, bus, token, ownsPartition } = this.#options;
    const { progress, state, unpublished } = await this.#store.load();
    await this.#alignWithStream(progress);
    this.#progress = progress;
    this.#committedPosition = progress.position;
    this.#state = new State(state);
    await this.#publish(unpublished);
    const stage = spec.build({
      state: this.#state,
      token,
      ownsPartition,
      isCaughtUp: (): boolean => this.caughtUp,
      send: (message): void => void this.#outgoing.push(message),
      requestCommit: (): void => this.#requestCommit(),
    });
    this.#checkpointEveryMs = stage.checkpointEveryMs ?? CHECKPOINT_MS;
    // Spread out, so that shards do not all checkpoint at once.
    this.#checkpointDueMs = performance.now() + this.#checkpointEveryMs * Math.random();
    this.#learned = stage.relearn ? progress.checkpoint : progress.position;
    this.#setCaughtUp((await bus.lastSequence(spec.stream, spec.subject)) <= this.#learned);
    return stage;
  }

  /** Positions mean nothing in a stream that was made anew, or that has lost its newest messages. */
  async #alignWithStream(progress: Progress): Promise<void> {
    const { spec, bus, log, prepare } = this.#options;
    if ((await bus.describeStream(spec.stream)) === undefined) await prepare();
    const { identity = '', lastSequence = 0 } = (await bus.describeStream(spec.stream)) ?? {};
    const end = identity === progress.stream ? lastSequence : 0;
    if (progress.position > end)
      log.warn(`stream ${spec.stream} is new or was cut back; following it`);
    progress.stream = identity;
    progress.position = Math.min(progress.position, end);
    progress.checkpoint = Math.min(progress.checkpoint, end);
  }

  /** A reader of a replaced stream would wait in vain for its position to come round. */
  async #watchStream(): Promise<void> {
    const { spec, bus } = this.#options;
    const { signal } = this.#abort;
    for (;;) {
      await pause(STREAM_CHECK_MS, signal);
      if (signal.aborted) return;
      const isSame = await bus.describeStream(spec.stream).then(
        (stream) => stream?.identity === this.#progress.stream,
        () => true,
      );
      if (!isSame) throw new Error(`stream ${spec.stream} was deleted or replaced`);
    }
  }

  async #read(stage: Stage): Promise<void> {
    const { bus, spec } = this.#options;
    const onIdle = (): void => this.#setCaughtUp(true);
    const from = { stream: spec.stream, subject: spec.subject, after: this.#learned, onIdle };
    let count = 0;
    let turnEndsMs = 0;
    for await (const message of bus.follow(from, this.#abort.signal)) {
      this.#feed(stage, message);
      this.#setCaughtUp(message.pending === 0 || Date.now() - message.storedMs < CAUGHT_UP_MS);
      this.lag = message.pending;
      const batchIsFull = ++count % MESSAGES_PER_COMMIT === 0;
      const mayWait = stage.sharesCommits === true && this.#outgoing.length === 0;
      if (batchIsFull || (message.pending === 0 && !mayWait)) this.#requestCommit();
      if (batchIsFull) await this.#commits;
      if (performance.now() > turnEndsMs) {
        await this.#options.turns.atThread();
        turnEndsMs = performance.now() + TURN_MS;
      }
    }
  }

  #setCaughtUp(isCaughtUp: boolean): void {
    this.#caughtUpMs = isCaughtUp ? performance.now() : Number.NEGATIVE_INFINITY;
  }

  #feed(stage: Stage, message: StoredMessage): void {
    const isNew = message.sequence > this.#progress.position;
    this.#learned = message.sequence;
    if (isNew) {
      this.#progress.position = message.sequence;
      this.#progress.processed++;
    }
    try {
      if (isNew) stage.apply(message);
      else stage.relearn?.(message);
    } catch (error) {
      if (isNew) this.#setAside(message, error as Error);
    }
  }

  #setAside(message: StoredMessage, error: Error): void {
    const { log, redis } = this.#options;
    const count = ++this.#progress.setAside;
    // A flood of bad messages logs its 1st, 2nd, 4th, 8th and so on.
    if (!Number.isInteger(Math.log2(count)) && count > 10) return;
    log.error({ err: error }, `set aside a message on ${message.subject} (${count} so far)`);
    setAside(redis, message, error.message).catch(() => undefined);
  }

  #requestCommit(): void {
    if (this.#commitQueued) return;
    this.#commitQueued = true;
    this.#commits = this.#commits
      .then(() => {
        if (performance.now() < this.#checkpointDueMs) return this.#commit(false);
        return this.#options.turns.atCheckpoint(() => this.#commit(true));
      })
      .then((outgoing) => this.#publishCommitted(outgoing))
      .catch((error) => this.#fail(error));
  }

  /** Resolves with the messages that it stored. `isDue` says that a checkpoint is. */
  async #commit(isDue: boolean): Promise<Outgoing[]> {
    this.#commitQueued = false;
    if (this.#failure !== undefined) return [];
    const nowMs = performance.now();
    const slice = isDue ? this.#nextSlice() : undefined;
    const isCheckpoint = isDue && slice === undefined;
    const changes = [...this.#state.takeChanges('hot'), ...(slice ?? [])];
    const outgoing = this.#outgoing;
    const hasMoved = this.#progress.position !== this.#committedPosition;
    const positionIsDue = hasMoved && nowMs - this.#lastCommitMs >= IDLE_COMMIT_MS;
    if (changes.length + outgoing.length === 0 && !isCheckpoint && !positionIsDue) return [];

    this.#outgoing = [];
    this.#lastCommitMs = nowMs;
    this.#committedPosition = this.#progress.position;
    if (isCheckpoint) {
      this.#progress.checkpoint = this.#learned;
      this.#checkpointDueMs = nowMs + this.#checkpointEveryMs;
    }
    const cold = isCheckpoint ? this.#state.takeChanges('cold') : [];
    await this.#store.commit({
      progress: this.#progress,
      changes: [...changes, ...cold],
      outgoing,
    });
    return outgoing;
  }

  async #publishCommitted(outgoing: Outgoing[]): Promise<void> {
    if (outgoing.length === 0) return;
    await this.#store.waitForReplica();
    await this.#publish(outgoing);
  }

  /** Undefined once what is left fits the checkpoint itself. New changes cannot put that off. */
  #nextSlice(): StateChange[] | undefined {
    this.#slicesLeft ??= Math.floor(this.#state.changesAhead / SLICE_ENTRIES);
    if (this.#slicesLeft-- === 0) {
      this.#slicesLeft = undefined;
      return undefined;
    }
    this.#requestCommit();
    return this.#state.takeChangesAhead(SLICE_ENTRIES);
  }

  #publish(messages: Outgoing[]): Promise<void> {
    const { bus, log } = this.#options;
    return emptyOutbox(messages, { store: this.#store, bus, log, signal: this.#abort.signal });
  }

  #fail(error: unknown): void {
    this.#failure ??= error;
    this.#abort.abort();
  }
}
