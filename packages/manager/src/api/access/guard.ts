import type { FastifyInstance, FastifyRequest } from 'fastify';
import { ApiError, type ManagerContext } from '../route-context.ts';
import { recordAudit } from './audit.ts';
import { Authenticator } from './authenticator.ts';
import { checkHost, checkOrigin, isLoopback } from './origin.ts';
import type { User } from './settings.ts';

declare module 'fastify' {
  interface FastifyRequest {
    /** Who is acting, as timelines and the audit log name them. */
    actor: string;
    role: User['role'];
  }
  interface FastifyContextConfig {
    /** By default reading takes a viewer, and all else an operator. */
    access?: 'anyone' | User['role'];
  }
}

const SECURITY_HEADERS = {
  'content-security-policy': "default-src 'self'; img-src 'self' data:; frame-ancestors 'none'",
  'x-content-type-options': 'nosniff',
  'referrer-policy': 'same-origin',
};

const LOCAL_OPERATOR = { name: 'operator', role: 'operator' } as const;

function isRead({ method }: FastifyRequest): boolean {
  return method === 'GET' || method === 'HEAD';
}

/** Lets only the right people in, and records what they change or try to. */
export function guardRequests(server: FastifyInstance, context: ManagerContext): void {
  const authenticator = new Authenticator();

  function identify(request: FastifyRequest): Pick<User, 'name' | 'role'> {
    const { users } = context.settings.api;
    if (users.length > 0)
      return authenticator.authenticate(request.headers.authorization, request.ip, users);
    // The users may have been removed from a manager that listens on another address.
    if (!isLoopback(request.ip)) throw new ApiError(403, 'no users are configured');
    return LOCAL_OPERATOR;
  }

  server.decorateRequest('actor', '');
  server.decorateRequest('role', 'viewer');
  server.addHook('onRequest', async (request, reply) => {
    reply.headers(SECURITY_HEADERS);
    const needed = request.routeOptions.config.access ?? (isRead(request) ? 'viewer' : 'operator');
    if (needed === 'anyone') return;
    checkHost(request, context.settings.api);
    checkOrigin(request);
    ({ name: request.actor, role: request.role } = identify(request));
    if (needed === 'operator' && request.role !== 'operator') {
      throw new ApiError(403, 'this needs the operator role');
    }
  });
  server.addHook('onSend', async (request, reply) => {
    if (reply.statusCode === 401)
      reply.header('www-authenticate', 'Basic realm="Netverdict", charset="UTF-8"');
    if (request.actor !== '' && !isRead(request))
      await recordAudit(context, request, reply.statusCode);
  });
}
