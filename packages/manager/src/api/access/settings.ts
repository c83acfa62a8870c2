import { nameSchema, secretSchema } from '@netverdict/proto';
import { z } from 'zod';

const MIN_TOKEN_LENGTH = 16;
const MAX_USERS = 1_000;

const userSchema = z.strictObject({
  name: nameSchema.refine((name) => !name.includes(':'), "a user's name cannot hold a colon"),
  role: z.enum(['viewer', 'operator']).describe('A viewer only reads'),
  token: z
    .string()
    .min(MIN_TOKEN_LENGTH, `a token has at least ${MIN_TOKEN_LENGTH} characters`)
    .pipe(secretSchema)
    .describe('The password in a browser, the bearer token for programs'),
});

export type User = z.output<typeof userSchema>;

export const apiSettingsSchema = z.strictObject({
  users: z
    .array(userSchema)
    .max(MAX_USERS)
    .default([])
    .superRefine((users, context) => {
      users.forEach(({ token }, index) => {
        if (users.findIndex((other) => other.token.reveal() === token.reveal()) === index) return;
        const message = 'each user needs a token of their own';
        context.addIssue({ code: 'custom', path: [index, 'token'], message });
      });
    })
    .describe('With any, every request needs credentials; without, only loopback is served'),
  hosts: z
    .array(z.string().toLowerCase())
    .max(100)
    .default([])
    .describe('Host names under which the API is reached, besides localhost and IP addresses'),
  tls: z
    .strictObject({ cert: z.string(), key: secretSchema })
    .optional()
    .describe('Certificate and key in PEM, best given as file references. Read at start'),
});

export type ApiSettings = z.output<typeof apiSettingsSchema>;
