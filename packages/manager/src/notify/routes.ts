import type { ZodTypeProvider } from 'fastify-type-provider-zod';
import { z } from 'zod';
import type { Routes } from '../api/route-context.ts';
import { DELIVERY_LOG_MAP, type DeliveryRecord } from './delivery-queue.ts';

const statusSchema = z.enum(['pending', 'delivered', 'failed']);

const recordSchema: z.ZodType<DeliveryRecord> = z.object({
  serial: z.number(),
  receiver: z.string(),
  incidentId: z.string(),
  event: z.enum(['opened', 'updated', 'cleared']),
  key: z.string(),
  status: statusSchema,
  attempts: z.number(),
  queuedAt: z.string(),
  updatedAt: z.string(),
  error: z.string().nullable(),
});

const schema = {
  summary: 'The delivery log, newest first',
  querystring: z.strictObject({
    incident: z.string().optional(),
    status: statusSchema.optional(),
    limit: z.coerce.number().int().min(1).max(5_000).default(100),
    offset: z.coerce.number().int().min(0).default(0),
  }),
  response: { 200: z.object({ deliveries: z.array(recordSchema), total: z.number() }) },
};

export const notifyRoutes: Routes = (api, { stored }) => {
  api.withTypeProvider<ZodTypeProvider>().get('/deliveries', { schema }, async ({ query }) => {
    const log = await stored.notified<DeliveryRecord>(DELIVERY_LOG_MAP);
    const found = [...log.values()]
      .filter((record) => record.incidentId === (query.incident ?? record.incidentId))
      .filter((record) => record.status === (query.status ?? record.status))
      .sort((a, b) => b.serial - a.serial);
    return {
      deliveries: found.slice(query.offset, query.offset + query.limit),
      total: found.length,
    };
  });
};
