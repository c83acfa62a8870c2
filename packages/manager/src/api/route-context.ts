import type { Bus } from '@netverdict/proto';
import type { FastifyInstance } from 'fastify';
import type { Redis } from 'ioredis';
import type { Logger } from 'pino';
import type { ClusterView } from '../cluster/leases.ts';
import type { Catalog } from '../pipeline/catalog.ts';
import type { ManagerSettings } from '../pipeline/settings.ts';
import type { Symptom } from '../pipeline/symptom.ts';

/** Committed state, as any manager can read it. Values are what a `StateMap` saved. */
export interface StateReader {
  /** A map of the deciding stage. */
  decided<Saved>(map: string): Promise<Map<string, Saved>>;
  decidedEntry<Saved>(map: string, key: string): Promise<Saved | undefined>;
  /** A map of the notifying stage. */
  notified<Saved>(map: string): Promise<Map<string, Saved>>;
  /** A map of the evaluating stage, over all shards or just the one of this device or segment. */
  evaluated<Saved>(map: string, deviceOrSegment?: string): Promise<Map<string, Saved>>;
}

/** What routes and background services may use. */
export interface ManagerContext {
  /** These two are replaced when the configuration is reloaded, so read them at each use. */
  readonly catalog: Catalog;
  readonly settings: ManagerSettings;
  readonly stored: StateReader;
  readonly bus: Bus;
  readonly redis: Redis;
  readonly cluster: ClusterView;
  readonly log: Logger;
  /** What keeps this manager from working; nothing when it is healthy. */
  problems(): string[];
  /** Hands a symptom to the deciding stage, and resolves once its effect is committed. */
  submit(symptom: Symptom): Promise<void>;
}

/** Adds routes below `/api/v1`. Their schemas are zod schemas. */
export type Routes = (api: FastifyInstance, context: ManagerContext) => void;

/** A failure that the caller can mend. It is sent as `{ "error": { "status", "message" } }`. */
export class ApiError extends Error {
  override readonly name = 'ApiError';
  readonly statusCode: number;

  constructor(statusCode: number, message: string) {
    super(message);
    this.statusCode = statusCode;
  }
}
