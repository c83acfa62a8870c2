import { randomUUID } from 'node:crypto';
import type { Redis } from 'ioredis';
import { ApiError } from '../api/route-context.ts';
import type { TimeRange } from '../history/reader.ts';
import { keys } from '../store/keys.ts';
import type { ReportJob, ReportTarget } from './api-schema.ts';

const MAX_JOBS = 100;
/** Targets times intervals. A job that is changed may keep as many again from before. */
export const MAX_JOB_ROWS = 200_000;

export interface StoredJob extends ReportJob {
  /** Names the hash of its data. */
  serial: string;
}

/** What a job holds for one target. */
export interface Collected extends TimeRange {
  frames: Buffer[];
}

/** KEYS: jobs, data. ARGV: id, the job as it was read, field, its value as it was read, pairs. */
const STORE_IF_UNCHANGED = `
if redis.call('HGET', KEYS[1], ARGV[1]) ~= ARGV[2] then return 0 end
if (redis.call('HGET', KEYS[2], ARGV[3]) or '') ~= ARGV[4] then return 0 end
if redis.call('HLEN', KEYS[2]) > ${2 * MAX_JOB_ROWS} then return 0 end
for i = 5, #ARGV, 2 do redis.call('HSET', KEYS[2], ARGV[i], ARGV[i + 1]) end
return 1`;

/** KEYS: jobs. ARGV: id, the job as it was read, the new job. */
const REPLACE_IF_UNCHANGED = `
if redis.call('HGET', KEYS[1], ARGV[1]) ~= ARGV[2] then return 0 end
redis.call('HSET', KEYS[1], ARGV[1], ARGV[3])
return 1`;

export function targetKey(target: ReportTarget): string {
  return JSON.stringify([target.device, target.interface ?? '']);
}

export function periodOfJob({ start, end }: ReportJob): TimeRange {
  return { fromMs: Date.parse(start), toMs: Date.parse(end) };
}

function rangeText(range: TimeRange | undefined): string {
  return range ? JSON.stringify({ fromMs: range.fromMs, toMs: range.toMs }) : '';
}

/** Jobs and their data. A target has one field for the range it covers, and one for each frame. */
export class JobStore {
  readonly #redis: Redis;

  constructor(redis: Redis) {
    this.#redis = redis;
  }

  async list(): Promise<StoredJob[]> {
    const jobs = (await this.#redis.hvals(keys.jobs)).map((json): StoredJob => JSON.parse(json));
    return jobs.sort((a, b) => a.id.localeCompare(b.id));
  }

  async get(id: string): Promise<StoredJob> {
    const json = await this.#redis.hget(keys.jobs, id);
    if (json === null) throw new ApiError(404, `there is no job ${JSON.stringify(id)}`);
    return JSON.parse(json);
  }

  async add(job: ReportJob): Promise<void> {
    if ((await this.#redis.hlen(keys.jobs)) >= MAX_JOBS) {
      throw new ApiError(409, `there are ${MAX_JOBS} jobs, which is the limit`);
    }
    const json = JSON.stringify({ ...job, serial: randomUUID() });
    if (!(await this.#redis.hsetnx(keys.jobs, job.id, json))) {
      throw new ApiError(409, `there is a job ${JSON.stringify(job.id)} already`);
    }
  }

  async replace(old: StoredJob, job: ReportJob): Promise<void> {
    const texts = [JSON.stringify(old), JSON.stringify({ ...job, serial: old.serial })];
    if (!(await this.#redis.eval(REPLACE_IF_UNCHANGED, 1, keys.jobs, old.id, ...texts))) {
      throw new ApiError(409, 'the job was changed meanwhile; try again');
    }
  }

  async remove({ id, serial }: StoredJob): Promise<void> {
    await this.#redis.multi().hdel(keys.jobs, id).unlink(keys.jobData(serial)).exec();
  }

  async covered({ serial }: StoredJob, target: ReportTarget): Promise<TimeRange | undefined> {
    const json = await this.#redis.hget(keys.jobData(serial), targetKey(target));
    return json === null ? undefined : JSON.parse(json);
  }

  /** Does nothing if the job has changed, or if another manager was quicker. */
  async extend(
    job: StoredJob,
    target: ReportTarget,
    before: TimeRange | undefined,
    { frames, ...added }: Collected,
  ): Promise<void> {
    const field = targetKey(target);
    const after = { fromMs: (before ?? added).fromMs, toMs: added.toMs };
    const pairs = frames.flatMap((frame, index) => [`${field}\n${added.fromMs}+${index}`, frame]);
    await this.#redis.call('EVAL', [
      ...[STORE_IF_UNCHANGED, 2, keys.jobs, keys.jobData(job.serial)],
      ...[job.id, JSON.stringify(job), field, rangeText(before)],
      ...[field, rangeText(after), ...pairs],
    ]);
  }

  /** By `targetKey`. */
  async collected({ serial }: StoredJob): Promise<Map<string, Collected>> {
    const fields = Object.entries(await this.#redis.hgetallBuffer(keys.jobData(serial)));
    const byTarget = new Map<string, Collected>();
    for (const [field, value] of fields) {
      if (!field.includes('\n')) byTarget.set(field, { ...JSON.parse(String(value)), frames: [] });
    }
    for (const [field, value] of fields) {
      const [target = '', frame] = field.split('\n');
      if (frame !== undefined) byTarget.get(target)?.frames.push(value);
    }
    return byTarget;
  }
}
