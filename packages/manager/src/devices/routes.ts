import type { ZodTypeProvider } from 'fastify-type-provider-zod';
import { z } from 'zod';
import { ApiError, type Routes } from '../api/route-context.ts';
import { LIVE_STATES } from '../correlation/device-states.ts';
import { nameParameter, pagingShape } from '../history/api-schema.ts';
import { isIp } from '../topology/addresses.ts';
import {
  addressMatchesSchema,
  deviceDetailSchema,
  deviceListSchema,
  linkLoadsSchema,
  searchReplySchema,
  segmentListSchema,
} from './api-schema.ts';
import { describeDevice, listDevices } from './device-rows.ts';
import { matchAddress, readLinkLoads, search } from './lookups.ts';
import { listSegments } from './segments.ts';

const site = nameParameter.optional().describe('Only this site');
const text = z.string().trim().max(256);

const list = {
  summary: 'Devices with their state and latest values, worst first',
  querystring: z.strictObject({
    q: text.optional().describe('Part of a name or an address'),
    site,
    state: z.enum(LIVE_STATES).optional(),
    ...pagingShape,
  }),
  response: { 200: deviceListSchema },
};

const one = {
  summary: 'One device, and a page of its interfaces',
  params: z.object({ name: nameParameter }),
  querystring: z.strictObject({ ...pagingShape, limit: pagingShape.limit.unwrap().default(1_000) }),
  response: { 200: deviceDetailSchema },
};

const loads = {
  summary: 'The latest load of each measured link',
  querystring: z.strictObject({ site }),
  response: { 200: linkLoadsSchema },
};

const segments = {
  summary: 'Segments with their latest values, top hosts and top services',
  querystring: z.strictObject({ site, ...pagingShape }),
  response: { 200: segmentListSchema },
};

const found = {
  summary: 'Devices by name or address, and the switch port of an IP or MAC address',
  querystring: z.strictObject({ q: text.min(1) }),
  response: { 200: searchReplySchema },
};

const address = {
  summary: 'The devices and ports that have an IP address, with their load',
  params: z.object({ ip: z.string().max(64) }),
  response: { 200: addressMatchesSchema },
};

export const deviceRoutes: Routes = (untyped, context) => {
  const api = untyped.withTypeProvider<ZodTypeProvider>();
  api.get('/devices', { schema: list }, ({ query }) => listDevices(context, query));
  api.get('/devices/:name', { schema: one }, ({ params, query }) =>
    describeDevice(context, params.name, query),
  );
  api.get('/link-loads', { schema: loads }, ({ query }) => readLinkLoads(context, query.site));
  api.get('/segments', { schema: segments }, ({ query }) => listSegments(context, query));
  api.get('/search', { schema: found }, ({ query }) => search(context, query.q));
  api.get('/addresses/:ip', { schema: address }, ({ params: { ip } }) => {
    if (!isIp(ip)) throw new ApiError(400, 'expected an IP address');
    return matchAddress(context, ip);
  });
};
