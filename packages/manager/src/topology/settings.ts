import { durationSchema, nameSchema } from '@netverdict/proto';
import { z } from 'zod';

const portSchema = z.strictObject({
  device: nameSchema.describe('A monitored device.'),
  interface: nameSchema.optional().describe('Its port, as SNMP names it.'),
});

const endSchema = z.union([
  nameSchema.transform((device): z.output<typeof portSchema> => ({ device })),
  portSchema,
]);

const declaredLinkSchema = z
  .strictObject({
    from: endSchema.describe('A device name, or { device, interface }.'),
    to: endSchema.describe('The other end, written the same way.'),
    absent: z.boolean().default(false).describe('Removes a link that is wrongly discovered.'),
  })
  .refine((link) => link.from.device !== link.to.device, 'a link joins two different devices');

const agentPlaceSchema = z.strictObject({
  name: nameSchema.describe('The agent.'),
  at: endSchema.describe('The device that it runs on or is plugged into.'),
});

export const topologySettingsSchema = z.strictObject({
  links: z
    .array(declaredLinkSchema)
    .default([])
    .describe('Links that add to the discovered ones, and override those on the same port.'),
  agents: z
    .array(agentPlaceSchema)
    .default([])
    .describe('Places of agents, where discovery cannot find them.'),
  forgetAfter: durationSchema
    .prefault('1h')
    .describe('How long a link may go unseen, while both its ends are healthy.'),
});

export type TopologySettings = z.output<typeof topologySettingsSchema>;

/** Names in the settings that the inventory lacks, each with its path below `topology`. */
export function unknownTopologyNames(
  settings: TopologySettings,
  devices: ReadonlySet<string>,
  agents: ReadonlySet<string>,
): { path: (string | number)[]; message: string }[] {
  const problems: { path: (string | number)[]; message: string }[] = [];
  const check = (kind: 'device' | 'agent', name: string, path: (string | number)[]): void => {
    if ((kind === 'device' ? devices : agents).has(name)) return;
    problems.push({ path, message: `there is no ${kind} named "${name}"` });
  };
  settings.links.forEach((link, index) => {
    check('device', link.from.device, ['links', index, 'from']);
    check('device', link.to.device, ['links', index, 'to']);
  });
  settings.agents.forEach((place, index) => {
    check('agent', place.name, ['agents', index, 'name']);
    check('device', place.at.device, ['agents', index, 'at']);
  });
  return problems;
}
