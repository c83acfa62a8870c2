import { nameSchema, secretSchema } from '@netverdict/proto';
import { z } from 'zod';
import {
  AUTH_PROTOCOLS,
  type Credential,
  type Credentials,
  PRIVACY_PROTOCOLS,
} from './credentials.ts';

const passwordSchema = secretSchema.refine(
  (password) => password.reveal().length >= 8,
  'an SNMPv3 password has at least 8 characters',
);

const fieldsSchema = z.strictObject({
  version: z
    .literal(['1', '2c', '3', 1, 3], 'expected 1, 2c or 3')
    .default('2c')
    .describe('SNMP version: 1, 2c or 3'),
  community: secretSchema.optional().describe('Community, for versions 1 and 2c'),
  user: z.string().min(1).max(32).optional().describe('User name, for version 3'),
  auth: z
    .strictObject({ protocol: z.enum(AUTH_PROTOCOLS), password: passwordSchema })
    .optional()
    .describe('Authentication, for version 3'),
  privacy: z
    .strictObject({ protocol: z.enum(PRIVACY_PROTOCOLS).default('aes'), password: passwordSchema })
    .optional()
    .describe('Encryption, for version 3; needs auth'),
  context: z.string().max(32).optional().describe('Context name, for version 3'),
});

type Fields = z.output<typeof fieldsSchema>;

function toCredential(fields: Fields, issues: z.RefinementCtx): Credential {
  const { community, user, auth, privacy, context } = fields;
  const version = String(fields.version) as Credential['version'];
  const refuse = (key: keyof Fields, message: string): never => {
    issues.addIssue({ code: 'custom', path: [key], message });
    return z.NEVER;
  };
  if (version === '3') {
    if (community) return refuse('community', 'version 3 takes a user, not a community');
    if (!user) return refuse('user', 'version 3 needs a user');
    if (privacy && !auth) return refuse('privacy', 'privacy needs auth as well');
    return { version, user, auth, privacy, context };
  }
  const misplaced = (['user', 'auth', 'privacy', 'context'] as const).find((key) => fields[key]);
  if (misplaced) return refuse(misplaced, `${misplaced} is for version 3 only`);
  if (!community) return refuse('community', `version ${version} needs a community`);
  return { version, community };
}

export const credentialSchema: z.ZodType<Credential> = fieldsSchema.transform(toCredential);

/** The `credentials` section of the configuration. */
export const credentialsSchema: z.ZodType<Credentials> = z.record(nameSchema, credentialSchema);
