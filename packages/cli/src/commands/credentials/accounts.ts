import { ANY, inboxOf, KQML_ROLES, streams, subjects, toToken } from '@netverdict/proto';
import type { Login } from './login.ts';
import type { LeafKey } from './secret-folder.ts';

const CENTRE = 'CENTRE';
const HEADER = '# Written by "netverdict credentials", which overwrites it. It holds secrets.\n';

export interface AgentLogin extends Login {
  name: string;
}

export interface SiteLogins {
  site: string;
  agents: AgentLogin[];
  leaf: LeafKey;
}

export interface Logins {
  manager: Login;
  subscriber: Login;
  sites: SiteLogins[];
}

/** KQML goes to the managers' roles only, so that no agent can question another. */
function sentBy(agent: string): string[] {
  return [
    subjects.observations(ANY, agent),
    subjects.assignment(agent),
    ...Object.values(KQML_ROLES).map((role) => subjects.kqml(role, agent)),
  ];
}

function restrictedUser({ user, password }: Login, publish: string[], read: string[]): object {
  const permissions = {
    publish: { allow: publish },
    subscribe: { allow: [...read, `${inboxOf(user)}.>`] },
  };
  return { user, password, permissions, allowed_connection_types: ['STANDARD'] };
}

function agentUser(agent: AgentLogin): object {
  return restrictedUser(agent, sentBy(agent.name), [subjects.kqml(agent.name, ANY)]);
}

function subscriberUser(login: Login): object {
  const requests = [streams.incidents, streams.observations].flatMap((stream) => [
    `$JS.API.STREAM.INFO.${stream}`,
    ...['CREATE', 'DURABLE.CREATE', 'INFO', 'DELETE', 'MSG.NEXT'].map(
      (action) => `$JS.API.CONSUMER.${action}.${stream}.>`,
    ),
    `$JS.API.CONSUMER.CREATE.${stream}`,
    `$JS.ACK.${stream}.>`,
    `$JS.ACK.*.*.${stream}.>`,
  ]);
  const read = [subjects.incidents(ANY, ANY), subjects.observations(ANY, ANY)];
  return restrictedUser(login, ['$JS.API.INFO', ...requests], read);
}

/**
 * Permissions alone would not do: they do not cover reply subjects or trace headers, to which the
 * server itself publishes. In an account of its own, a site's replies stay within the site, and
 * its leaf node, which can claim to be any user, reaches only what the account imports.
 */
function siteAccount({ agents, leaf }: SiteLogins): object {
  const leafUser = { nkey: leaf.publicKey, allowed_connection_types: ['LEAFNODE'] };
  return {
    users: [...agents.map(agentUser), leafUser],
    imports: agents.flatMap(({ name }) => [
      ...sentBy(name).map((subject) => ({ service: { account: CENTRE, subject } })),
      { stream: { account: CENTRE, subject: subjects.kqml(name, ANY) } },
    ]),
  };
}

function centreAccount({ manager, subscriber }: Logins): object {
  return {
    jetstream: 'enabled',
    users: [{ ...manager, allowed_connection_types: ['STANDARD'] }, subscriberUser(subscriber)],
    exports: [
      { service: subjects.observations(ANY, ANY) },
      { service: subjects.assignment(ANY) },
      { service: subjects.kqml(ANY, ANY) },
      { stream: subjects.kqml(ANY, ANY) },
    ],
  };
}

/** The server's configuration language takes JSON, in which no name can break out of its quotes. */
function block(name: string, value: unknown): string {
  return `${name}: ${JSON.stringify(value, null, 2)}\n`;
}

/** For the servers of the centre to include. */
export function centreConfig(logins: Logins): string {
  const sites = logins.sites.map((site) => [`SITE-${toToken(site.site)}`, siteAccount(site)]);
  const accounts = { [CENTRE]: centreAccount(logins), ...Object.fromEntries(sites) };
  return HEADER + block('accounts', accounts);
}

/** For a site's leaf node to include. It holds no secret of another site. */
export function leafConfig({ agents, leaf }: SiteLogins): string {
  const users = agents.map(agentUser);
  return HEADER + block('LEAF_SEED', leaf.seed) + block('authorization', { users, timeout: 10 });
}
