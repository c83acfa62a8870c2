import type { ZodTypeProvider } from 'fastify-type-provider-zod';
import { z } from 'zod';
import { ApiError, type Routes } from '../api/route-context.ts';
import type { HistorySource } from '../history/reader.ts';
import { rangeOf } from '../history/routes.ts';
import {
  jobListSchema,
  jobReplySchema,
  jobSchema,
  type ReportJob,
  type ReportJobReply,
  type ReportTarget,
} from './api-schema.ts';
import { JobStore, MAX_JOB_ROWS, periodOfJob, targetKey } from './job-store.ts';
import { portAtAddress, readFacts } from './ports.ts';

/** A target without an interface gets the one that has the device's address, if that is known. */
async function resolveTarget(source: HistorySource, target: ReportTarget): Promise<ReportTarget> {
  const device = source.catalog.devices.get(target.device);
  const name = JSON.stringify(target.device);
  if (!device) throw new ApiError(400, `there is no device ${name} in the inventory`);
  const facts = await readFacts(source, device.name);
  const port = target.interface ?? portAtAddress(device, facts);
  if (target.interface && facts?.ports.length && !facts.ports.some((one) => one.name === port)) {
    throw new ApiError(400, `${name} has no interface ${JSON.stringify(port)}`);
  }
  return { device: device.name, interface: port };
}

async function resolveTargets(
  source: HistorySource,
  targets: ReportTarget[],
): Promise<ReportTarget[]> {
  const resolved = await Promise.all(targets.map((target) => resolveTarget(source, target)));
  return [...new Map(resolved.map((target) => [targetKey(target), target])).values()];
}

function workOf(job: ReportJob): string {
  return JSON.stringify([job.targets.map(targetKey).sort(), periodOfJob(job), job.intervalSeconds]);
}

function checkJob(job: ReportJob, all: ReportJob[]): void {
  if (Date.parse(job.end) <= Date.parse(job.start)) {
    throw new ApiError(400, 'the end must be after the start');
  }
  const { fromMs, toMs } = rangeOf({ from: job.start, to: job.end }, 0);
  if ((job.targets.length * (toMs - fromMs)) / (1_000 * job.intervalSeconds) > MAX_JOB_ROWS) {
    const fix = 'choose a longer interval, a shorter period or fewer targets';
    throw new ApiError(400, `a job holds at most ${MAX_JOB_ROWS} intervals in all; ${fix}`);
  }
  const twin = all.find((other) => other.id !== job.id && workOf(other) === workOf(job));
  if (twin) throw new ApiError(409, `job ${JSON.stringify(twin.id)} collects the same already`);
}

function warningsOf({ catalog, settings }: HistorySource, job: ReportJob): string[] {
  const warnings = job.targets.flatMap(({ device, interface: port }) => {
    if (!catalog.devices.has(device)) return `${device} is no longer in the inventory`;
    if (!catalog.devices.get(device)?.snmp) return `${device} is only pinged`;
    return port === undefined ? `${device} has no interface chosen, so no line figures` : [];
  });
  const pollSeconds = catalog.intervals.snmpMs / 1_000;
  if (pollSeconds > job.intervalSeconds) warnings.push(`polls are ${pollSeconds} s apart`);
  if (!settings.history.enabled) warnings.push('history is switched off, so nothing is collected');
  return warnings;
}

function describeJob(source: HistorySource, job: ReportJob): ReportJobReply {
  const { fromMs, toMs } = periodOfJob(job);
  const started = Date.now() < toMs ? 'collecting' : 'finished';
  const state = Date.now() < fromMs ? 'waiting' : started;
  return { ...job, state, warnings: warningsOf(source, job) };
}

const params = z.object({ id: z.string() });
const list = { summary: 'The collection jobs', response: { 200: jobListSchema } };
const add = { summary: 'Add a collection job', body: jobSchema, response: { 201: jobReplySchema } };
const remove = { summary: 'Remove a collection job with its data', params };
const change = {
  summary: 'Change a collection job. What it has collected stays',
  params,
  body: jobSchema
    .omit({ id: true })
    .extend({ intervalSeconds: jobSchema.shape.intervalSeconds.unwrap() })
    .partial(),
  response: { 200: jobReplySchema },
};

export const jobRoutes: Routes = (untyped, context) => {
  const api = untyped.withTypeProvider<ZodTypeProvider>();
  const store = new JobStore(context.redis);

  api.get('/report-jobs', { schema: list }, async () => ({
    jobs: (await store.list()).map((job) => describeJob(context, job)),
  }));

  api.post('/report-jobs', { schema: add }, async ({ body }, reply) => {
    const job = { ...body, targets: await resolveTargets(context, body.targets) };
    checkJob(job, await store.list());
    await store.add(job);
    return reply.status(201).send(describeJob(context, job));
  });

  api.patch('/report-jobs/:id', { schema: change }, async ({ params: { id }, body }) => {
    const old = await store.get(id);
    const targets = body.targets ? await resolveTargets(context, body.targets) : old.targets;
    const job = { ...old, ...body, targets, thresholds: { ...old.thresholds, ...body.thresholds } };
    checkJob(job, await store.list());
    await store.replace(old, job);
    return describeJob(context, job);
  });

  api.delete('/report-jobs/:id', { schema: remove }, async ({ params: { id } }, reply) => {
    await store.remove(await store.get(id));
    return reply.status(204).send();
  });
};
