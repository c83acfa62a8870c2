import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ANY, connectBus, inboxOf, streams, subjects } from '@netverdict/proto';
import { connect, headers, nkeyAuthenticator } from 'nats';
import { beforeAll, describe, expect, test } from 'vitest';
import { streamSettingsSchema } from '../../packages/manager/src/cluster/settings.ts';
import { ensureStreams } from '../../packages/manager/src/cluster/streams.ts';
import { cleanUpLater, eventually, needsPrograms } from '../kit/index.ts';
import { HOST, Installation, startLeaf, startNatsCluster } from './servers.ts';

const ODD = 'odd "name" $x.>';
const agents = [
  { name: 'hq-1', site: 'hq' },
  { name: 'branch-1', site: 'branch' },
  { name: 'branch-2', site: 'branch' },
  { name: ODD, site: 'Žižkov *' },
];
const log = { info() {}, warn() {} };

describe.runIf(needsPrograms('openssl'))('the generated permissions', () => {
  let installation;
  let cluster;
  let leaf;
  let centre;
  /** The subject of every message that gets into the centre's account. */
  const reachedCentre = [];

  async function openBus(login, ports) {
    const url = installation.natsUrl(login, ports);
    const bus = await connectBus({ url, name: login, tls: { ca: installation.tls.ca }, log });
    cleanUpLater(() => bus.close());
    return bus;
  }

  /** A plain client, which can set reply subjects and headers, and notes what it is refused. */
  async function openClient(port, login) {
    const tls = { ca: installation.tls.ca, host: HOST };
    const inboxPrefix = inboxOf(login.user ?? 'none');
    const client = await connect({ servers: `${HOST}:${port}`, tls, inboxPrefix, ...login });
    cleanUpLater(() => client.close());
    const refused = [];
    (async () => {
      for await (const { permissionContext } of client.status()) {
        if (permissionContext) refused.push(permissionContext.subject);
      }
    })();
    return { client, refused };
  }

  beforeAll(async () => {
    installation = new Installation({ agents, devices: [] });
    cluster = await startNatsCluster(installation);
    leaf = await startLeaf(installation, 'branch', cluster.leafPorts);
    centre = await openBus('manager', cluster.ports);
    await eventually(() => ensureStreams(centre, streamSettingsSchema.parse({ replicas: 3 })));
    centre.subscribe(subjects.assignment(ANY), ({ subject }) => `for ${subject}`);
    centre.subscribe('netverdict.>', ({ subject }) => void reachedCentre.push(subject));
  });

  describe.each(['directly', 'through a leaf node'])('for an agent connected %s', (way) => {
    const port = () => (way === 'directly' ? cluster.ports[0] : leaf.port);

    test('let it report, fetch its assignment and talk to the roles', async () => {
      const bus = await openBus('agents/branch-1', [port()]);
      await eventually(() => bus.append(subjects.observations(3, 'branch-1'), 'x', way));
      const own = subjects.assignment('branch-1');
      const reply = await eventually(() => bus.request(own, '{}', 1_000));
      expect(Buffer.from(reply).toString()).toBe(`for ${own}`);

      const heard = [];
      bus.subscribe(subjects.kqml('branch-1', ANY), ({ subject }) => void heard.push(subject));
      reachedCentre.length = 0;
      await eventually(() => {
        centre.publish(subjects.kqml('branch-1', '@sla'), 'question');
        bus.publish(subjects.kqml('@sla', 'branch-1'), 'answer');
        expect(heard).toContain(subjects.kqml('branch-1', '@sla'));
        expect(reachedCentre).toContain(subjects.kqml('@sla', 'branch-1'));
      });
    });

    test("refuse it whatever is another's", async () => {
      const { client, refused } = await openClient(port(), installation.login('agents/branch-1'));
      const writes = [
        ...['hq-1', 'branch-2'].flatMap((other) => [
          subjects.observations(3, other),
          subjects.assignment(other),
          subjects.kqml('@fmca', other),
          subjects.kqml(other, 'branch-1'),
          `${inboxOf(`agent-${other}`)}.x`,
        ]),
        subjects.symptoms,
        subjects.incidents('opened', 'hq'),
        `$JS.API.STREAM.MSG.GET.${streams.observations}`,
      ];
      const reads = [
        '>',
        '_INBOX.>',
        `${inboxOf('agent-branch-2')}.>`,
        subjects.observations(ANY, 'hq-1'),
        subjects.assignment(ANY),
        subjects.kqml('hq-1', ANY),
        subjects.incidents(ANY, ANY),
      ];
      for (const subject of writes) client.publish(subject, 'x');
      for (const subject of reads) client.subscribe(subject, { callback() {} });
      await eventually(() => expect(refused).toEqual([...writes, ...reads]));
    });

    test('keep reply subjects and headers from reaching beyond its site', async () => {
      const { client } = await openClient(port(), installation.login('agents/branch-1'));
      const own = subjects.observations(5, 'branch-1');
      const foreign = [subjects.observations(5, 'hq-1'), subjects.incidents('opened', 'hq')];
      const before = await centre.append(subjects.observations(6, 'hq-1'), 'kept', `kept ${way}`);
      for (const target of foreign) {
        client.publish(own, 'x', { reply: target });
        client.publish(subjects.assignment('branch-1'), '{}', { reply: target });
        const trace = headers();
        trace.set('Nats-Trace-Dest', target);
        client.publish(own, 'x', { headers: trace });
      }
      const rollup = headers();
      rollup.set('Nats-Rollup', 'all');
      const answer = await client.request(own, 'x', { headers: rollup, timeout: 30_000 });
      expect(answer.json().error.description).toMatch(/rollup not permitted/);
      await client.request(own, 'last', { timeout: 30_000 });
      await client.request(subjects.assignment('branch-1'), '{}', { timeout: 30_000 });

      expect(reachedCentre.filter((subject) => foreign.includes(subject))).toEqual([]);
      expect(await centre.lastSequence(streams.observations, foreign[0])).toBe(0);
      expect(await centre.lastSequence(streams.incidents, foreign[1])).toBe(0);
      const kept = await centre.lastSequence(streams.observations, subjects.observations(6, ANY));
      expect(kept).toBe(before);
    });
  });

  test("refuse another site's login at a leaf node, and no login anywhere", async () => {
    await expect(openBus('agents/hq-1', [leaf.port])).rejects.toThrow(/authorization/i);
    await expect(openBus('manager', [leaf.port])).rejects.toThrow(/authorization/i);
    for (const port of [leaf.port, cluster.ports[0]]) {
      await expect(openClient(port, {})).rejects.toThrow(/authorization/i);
    }
    const seed = readFileSync(installation.credential('leaves/branch.seed'), 'utf8').trim();
    const authenticator = nkeyAuthenticator(Buffer.from(seed));
    await expect(openClient(cluster.ports[0], { authenticator })).rejects.toThrow(/authorization/i);
  });

  test('confine a leaf node that admits anyone to its own site', async () => {
    const file = installation.credential('leaves/hq.conf');
    writeFileSync(file, readFileSync(file, 'utf8').replace(/^authorization:.*/ms, ''));
    const open = await startLeaf(installation, 'hq', cluster.leafPorts);
    const { client } = await openClient(open.port, {});
    const heard = [];
    client.subscribe('netverdict.>', { callback: (_, { subject }) => heard.push(subject) });
    await eventually(() => client.request(subjects.assignment('hq-1'), '{}'));

    const forged = subjects.observations(9, 'branch-1');
    client.publish(forged, 'x');
    await eventually(() => {
      centre.publish(subjects.kqml('branch-1', '@ala'), 'question');
      centre.publish(subjects.kqml('hq-1', '@ala'), 'question');
      expect(heard).toContain(subjects.kqml('hq-1', '@ala'));
    });
    await client.request(subjects.assignment('hq-1'), '{}', { timeout: 30_000 });
    expect(heard).not.toContain(subjects.kqml('branch-1', '@ala'));
    expect(reachedCentre).not.toContain(forged);
  });

  test('take any name', async () => {
    const token = subjects.assignment(ODD).split('.').at(-1);
    const bus = await openBus(`agents/${token}`, cluster.ports);
    expect(await bus.append(subjects.observations(1, ODD), 'x', 'odd')).toBeGreaterThan(0);
  });

  test('let a subscriber publish nothing and change no stream', async () => {
    const login = installation.login('subscriber');
    const { client, refused } = await openClient(cluster.ports[1], login);
    const writes = [
      subjects.incidents('opened', 'hq'),
      subjects.observations(1, 'hq-1'),
      subjects.assignment('hq-1'),
      `$JS.API.STREAM.PURGE.${streams.incidents}`,
      `$JS.API.CONSUMER.CREATE.${streams.symptoms}.x`,
    ];
    for (const subject of writes) client.publish(subject);
    await eventually(() => expect(refused).toEqual(writes));
  });

  test('need a certificate from the given authority that names the server', async () => {
    const url = installation.natsUrl('manager', [cluster.ports[0]]);
    await expect(connectBus({ url, name: 'x', log })).rejects.toThrow(/certificate/);
    const byName = { url: url.replace(HOST, 'localhost'), tls: { ca: installation.tls.ca } };
    await expect(connectBus({ ...byName, name: 'x', log })).rejects.toThrow(/does not match/);
  });

  test('admit a new agent and shut out a removed one on a reload', async () => {
    const next = [
      ...agents.slice(1),
      { name: 'new-1', site: 'new' },
      { name: 'branch-3', site: 'branch' },
    ];
    installation.configure({ agents: next, devices: [] });
    for (const node of cluster.nodes) {
      const included = join(installation.folder, node.name, 'accounts.conf');
      copyFileSync(installation.credential('accounts.conf'), included);
      // The server connects a new account's imports only at the reload after the one that adds it.
      for (const reloads of [1, 2]) {
        node.signal('SIGHUP');
        await eventually(() => node.log.split('Reloaded server configuration').length > reloads);
      }
    }
    for (const name of ['new-1', 'branch-1', 'branch-3']) {
      const bus = await openBus(`agents/${name}`, cluster.ports);
      await eventually(() => bus.append(subjects.observations(1, name), 'x', `reload ${name}`));
    }
    await expect(openBus('agents/hq-1', cluster.ports)).rejects.toThrow(/authorization/i);
  });
});
