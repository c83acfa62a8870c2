import type { FastifyRequest } from 'fastify';
import type { ZodTypeProvider } from 'fastify-type-provider-zod';
import { z } from 'zod';
import { keys } from '../../store/keys.ts';
import type { ManagerContext, Routes } from '../route-context.ts';

const ENTRIES_KEPT = 50_000;
const MAX_PATH_LENGTH = 512;

const entrySchema = z.object({
  at: z.string(),
  actor: z.string(),
  address: z.string(),
  method: z.string(),
  path: z.string(),
  status: z.number(),
});

type AuditEntry = z.output<typeof entrySchema>;

/** Bodies and queries are left out, since they may hold secrets. */
export async function recordAudit(
  { redis, log }: ManagerContext,
  request: FastifyRequest,
  status: number,
): Promise<void> {
  const { actor, ip: address, method, url } = request;
  const path = url.replace(/\?.*/s, '').slice(0, MAX_PATH_LENGTH);
  const entry: AuditEntry = { at: new Date().toISOString(), actor, address, method, path, status };
  const json = JSON.stringify(entry);
  await redis
    .multi()
    .lpush(keys.audit, json)
    .ltrim(keys.audit, 0, ENTRIES_KEPT - 1)
    .exec()
    .catch(() => log.warn(`not stored in the audit log: ${json}`));
}

const auditSchema = {
  summary: 'Who changed what, or tried to, newest first',
  querystring: z.strictObject({
    limit: z.coerce.number().int().min(1).max(5_000).default(100),
    offset: z.coerce.number().int().min(0).default(0),
  }),
  response: { 200: z.object({ entries: z.array(entrySchema), total: z.number() }) },
};

const sessionSchema = {
  summary: 'Who the caller is',
  response: { 200: z.object({ name: z.string(), role: z.enum(['viewer', 'operator']) }) },
};

export const accessRoutes: Routes = (untyped, { redis }) => {
  const api = untyped.withTypeProvider<ZodTypeProvider>();
  api.get('/session', { schema: sessionSchema }, async ({ actor, role }) => ({
    name: actor,
    role,
  }));
  api.get('/audit', { schema: auditSchema, config: { access: 'operator' } }, async ({ query }) => {
    const lines = await redis.lrange(keys.audit, query.offset, query.offset + query.limit - 1);
    return { entries: lines.map((line) => JSON.parse(line)), total: await redis.llen(keys.audit) };
  });
};
