import type { FastifyInstance, FastifyRequest } from 'fastify';
import ipaddr from 'ipaddr.js';
import { ApiError } from './route-context.ts';

declare module 'fastify' {
  interface FastifyRequest {
    /** Who is acting, as the timeline of an incident names them. */
    actor: string;
  }
}

const SECURITY_HEADERS = {
  'content-security-policy': "default-src 'self'; img-src 'self' data:; frame-ancestors 'none'",
  'x-content-type-options': 'nosniff',
  'referrer-policy': 'same-origin',
};

export function isLoopback(host: string): boolean {
  const bare = host.replace(/^\[(.*)\]$/, '$1');
  if (bare.toLowerCase() === 'localhost') return true;
  return ipaddr.isValid(bare) && ipaddr.process(bare).range() === 'loopback';
}

function comesFromAnotherSite(request: FastifyRequest): boolean {
  const { origin } = request.headers;
  if (origin === undefined) return false;
  return !URL.canParse(origin) || new URL(origin).host !== request.host;
}

/** Keeps web pages of other sites from using the API through the operator's browser. */
export function guardRequests(server: FastifyInstance): void {
  server.decorateRequest('actor', 'operator');
  server.addHook('onRequest', async (request, reply) => {
    reply.headers(SECURITY_HEADERS);
    if (!isLoopback(request.hostname)) throw new ApiError(403, 'unexpected Host header');
    if (comesFromAnotherSite(request)) throw new ApiError(403, 'cross-site requests are refused');
  });
}
