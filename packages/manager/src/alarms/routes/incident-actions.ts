import { randomUUID } from 'node:crypto';
import { type Incident, nameSchema } from '@netverdict/proto';
import type { FastifyInstance } from 'fastify';
import type { ZodTypeProvider } from 'fastify-type-provider-zod';
import { z } from 'zod';
import { ApiError, type ManagerContext } from '../../api/route-context.ts';
import type { TicketCommand } from '../commands.ts';
import { MAX_COMMENTS } from '../incidents/tickets.ts';
import { idParams, readIncident } from './incident-queries.ts';
import { incidentSchema } from './incident-schema.ts';

export const MAX_NOTE_LENGTH = 4_000;

const noteSchema = z.string().trim().min(1).max(MAX_NOTE_LENGTH);
const verdictRight = z.boolean().nullable().default(null).describe('Was this verdict right?');
const common = { params: idParams, response: { 200: incidentSchema } };

type ActionRequest = { params: { id: string }; actor: string };
type WithoutTarget<Command> = Command extends unknown ? Omit<Command, 'incidentId' | 'by'> : never;

/** Each action answers with the incident as it is afterwards. */
export function incidentActionRoutes(api: FastifyInstance, context: ManagerContext): void {
  const routes = api.withTypeProvider<ZodTypeProvider>();

  async function act(
    { params, actor }: ActionRequest,
    action: WithoutTarget<TicketCommand>,
  ): Promise<Incident> {
    const { id, comments } = await readIncident(context.stored, params.id);
    if (action.action === 'comment' && comments.length >= MAX_COMMENTS) {
      throw new ApiError(409, `an incident holds at most ${MAX_COMMENTS} comments`);
    }
    await context.submit({ type: 'command', command: { ...action, incidentId: id, by: actor } });
    return readIncident(context.stored, id);
  }

  routes.post(
    '/incidents/:id/acknowledge',
    { schema: { ...common, summary: 'Say that somebody is on it' } },
    (request) => act(request, { action: 'acknowledge' }),
  );
  routes.post(
    '/incidents/:id/unacknowledge',
    { schema: { ...common, summary: 'Take an acknowledgement back' } },
    (request) => act(request, { action: 'unacknowledge' }),
  );
  const assignment = z.strictObject({ owner: nameSchema.nullable() });
  routes.post(
    '/incidents/:id/assign',
    { schema: { ...common, summary: 'Set or remove the owner', body: assignment } },
    (request) => act(request, { action: 'assign', ...request.body }),
  );
  routes.post(
    '/incidents/:id/comments',
    { schema: { ...common, summary: 'Add a comment', body: z.strictObject({ text: noteSchema }) } },
    (request) => act(request, { action: 'comment', commentId: randomUUID(), ...request.body }),
  );
  const resolution = z.strictObject({
    text: noteSchema.describe('How it was fixed'),
    verdictRight,
  });
  routes.post(
    '/incidents/:id/resolve',
    { schema: { ...common, summary: 'Record the fix, and clear it if open', body: resolution } },
    (request) => act(request, { action: 'resolve', ...request.body }),
  );
  const feedback = z.strictObject({ verdictRight }).nullish();
  routes.post(
    '/incidents/:id/clear',
    { schema: { ...common, summary: 'Clear it by hand, without a fix', body: feedback } },
    (request) =>
      act(request, {
        action: 'resolve',
        text: '',
        verdictRight: request.body?.verdictRight ?? null,
      }),
  );
}
