import { nameSchema } from '@netverdict/proto';
import type { ZodTypeProvider } from 'fastify-type-provider-zod';
import { z } from 'zod';
import type { Routes } from '../api/route-context.ts';
import { askForOperator } from '../diagnosis/roles/ask-operator.ts';
import { describeRules, ruleDescriptionSchema } from './describe.ts';

const MAX_QUESTION_LENGTH = 4_000;

const listSchema = {
  summary: 'The rules and diagnoses in force',
  response: { 200: z.object({ rules: z.array(ruleDescriptionSchema) }) },
};

const askSchema = {
  summary: 'Put a question to the agent that can answer it',
  body: z.strictObject({
    question: z.string().max(MAX_QUESTION_LENGTH).describe('In KIF: (top-host users broadcast)'),
    agent: nameSchema.optional().describe('Ask this agent and no other'),
  }),
  response: {
    200: z.object({
      arguments: z.array(z.string()),
      rows: z.array(z.array(z.union([z.string(), z.number(), z.null()]))),
      messages: z.array(z.string()),
    }),
  },
};

export const ruleRoutes: Routes = (api, context) => {
  const typed = api.withTypeProvider<ZodTypeProvider>();
  typed.get('/rules', { schema: listSchema }, () => ({
    rules: describeRules(context.settings.ruleSet),
  }));
  typed.post('/ask', { schema: askSchema }, ({ body }) =>
    askForOperator(context.bus, body.question, body.agent),
  );
};
