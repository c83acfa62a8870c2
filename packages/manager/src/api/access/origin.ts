import type { FastifyRequest } from 'fastify';
import ipaddr from 'ipaddr.js';
import { ApiError } from '../route-context.ts';
import type { ApiSettings } from './settings.ts';

function withoutBrackets(host: string): string {
  return host.replace(/^\[(.*)\]$/, '$1').toLowerCase();
}

export function isLoopback(host: string): boolean {
  const bare = withoutBrackets(host);
  return (
    bare === 'localhost' || (ipaddr.isValid(bare) && ipaddr.process(bare).range() === 'loopback')
  );
}

/** A foreign name that resolves to this machine would let another site's page read the API. */
export function checkHost({ hostname }: FastifyRequest, settings: ApiSettings): void {
  const host = withoutBrackets(hostname);
  const isOpenToAddresses = settings.users.length > 0 && ipaddr.isValid(host);
  if (isLoopback(host) || isOpenToAddresses || settings.hosts.includes(host)) return;
  throw new ApiError(403, 'this Host header is not listed under api.hosts');
}

/** Browsers send stored credentials along with requests that other sites' pages make. */
export function checkOrigin({ headers, host, method }: FastifyRequest): void {
  const { origin } = headers;
  const hasForeignOrigin = origin !== undefined && URL.parse(origin)?.host !== host;
  const isForeignWrite = method !== 'GET' && headers['sec-fetch-site'] === 'cross-site';
  if (hasForeignOrigin || isForeignWrite)
    throw new ApiError(403, 'cross-site requests are refused');
}
