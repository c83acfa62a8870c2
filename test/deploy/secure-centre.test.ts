import { copyFileSync, readFileSync, symlinkSync } from 'node:fs';
import { get } from 'node:https';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { link } from '@netverdict/lab';
import { ANY, connectBus, subjects } from '@netverdict/proto';
import { beforeAll, describe, expect, test } from 'vitest';
import {
  cleanUpLater,
  eventually,
  needsLab,
  needsPrograms,
  openLab,
  ROOT,
  runCli,
  startCli,
  startProcess,
} from '../kit/index.ts';
import {
  HOST,
  Installation,
  natsUrl,
  REDIS_PASSWORD,
  startNatsCluster,
  startRedisGroup,
} from './servers.ts';
import { agentAsServiceUser } from './service-user.ts';

const TOKEN = 'token-of-the-viewer';
const CONFIG = {
  agents: [
    { name: 'hq-1', site: 'hq', capture: [{ interface: 'eth0', segment: 'users' }] },
    { name: 'branch-1', site: 'branch' },
  ],
  devices: ['printer', 'camera'].map((name, index) => ({
    name,
    site: 'hq',
    address: `10.77.0.${50 + index}`,
  })),
  intervals: { ping: '1s', flows: '1s' },
  streams: { replicas: 3 },
  api: {
    users: [{ name: 'wall', role: 'viewer', token: TOKEN }],
    tls: { cert: `\${file:tls/cert.pem}`, key: `\${file:tls/key.pem}` },
  },
};

describe.runIf(needsLab() && needsPrograms('openssl'))(
  'a centre with TLS and logins throughout',
  () => {
    let installation;
    let nats;
    let redis;
    let manager;
    let agent;
    let lab;
    let url;

    function api(path) {
      const options = { ca: installation.tls.ca, headers: { authorization: `Bearer ${TOKEN}` } };
      return new Promise((resolve, reject) => {
        get(`${url}/api/v1${path}`, options, (reply) => resolve(text(reply).then(JSON.parse))).on(
          'error',
          reject,
        );
      });
    }

    const clientEnvironment = () => ({
      NETVERDICT_URL: url,
      NETVERDICT_TOKEN: TOKEN,
      NODE_EXTRA_CA_CERTS: join(installation.tlsFolder, 'ca.pem'),
    });

    async function participant(login, name) {
      const log = { info() {}, warn() {} };
      const { ca } = installation.tls;
      const bus = await connectBus({
        url: installation.natsUrl(login, nats.ports),
        name,
        tls: { ca },
        log,
      });
      cleanUpLater(() => bus.close());
      const heard = [];
      bus.subscribe(
        subjects.kqml(name, ANY),
        ({ data }) => void heard.push(Buffer.from(data).toString()),
      );
      let serial = 0;
      const send = (role, message) => bus.publish(subjects.kqml(role, name), message);
      /** KQML is delivered at most once, so the question is repeated until it is answered. */
      function ask(role, performative, content) {
        const label = `q${serial++}x`;
        function attempt() {
          const reply = heard.find((message) => message.includes(label));
          if (!reply)
            send(role, `(${performative} :reply-with ${label}${serial++} :content ${content})`);
          return reply ?? false;
        }
        return eventually(attempt, { intervalMs: 250 });
      }
      return { send, ask };
    }

    beforeAll(async () => {
      installation = new Installation(CONFIG);
      [nats, redis] = await Promise.all([
        startNatsCluster(installation),
        startRedisGroup(installation),
      ]);
      lab = await openLab({
        nodes: [
          { name: 'sw', role: 'switch' },
          ...['probe', 'printer', 'camera'].map((name) => ({ name, role: 'host' })),
        ],
        links: [
          link('sw:p1', 'probe:eth0 10.77.0.10/24'),
          link('sw:p2', 'printer:eth0 10.77.0.50/24'),
          link('sw:p3', 'camera:eth0 10.77.0.51/24'),
        ],
      });
      const env = installation.managerEnvironment(nats.ports, redis.url);
      manager = startCli(['manager', '-c', installation.configFile, '--listen', `${HOST}:0`], {
        env,
      });
      [, url] = await manager.waitFor(/Dashboard: (https:\S+)/);

      await lab.offerToNode('probe', nats.ports[0]);
      const service = agentAsServiceUser(installation, 'hq-1');
      agent = startProcess(lab.command('probe', service.argv, '/'), {
        env: { ...service.env, NETVERDICT_NATS: natsUrl([nats.ports[0]]) },
      });
      await agent.waitFor(/watching devices: 2, segments: 1/);
    });

    test('an agent with CAP_NET_RAW alone captures', async () => {
      const status = readFileSync(`/proc/${agent.pid}/status`, 'utf8');
      expect(status).toMatch(/^Uid:\t65534\t65534/m);
      expect(status).toMatch(/^CapEff:\t0+2000$/m);
      const operator = await participant('manager', 'operator');
      await eventually(async () => {
        const reply = await operator.ask('@uia', 'ask-all', '(top-host users packets)');
        expect(reply).toContain(lab.mac('printer'));
      });
    });

    test('an agent learns nothing from the roles, and cannot answer for another site', async () => {
      const branch = await participant('agents/branch-1', 'branch-1');
      const questions = [
        ['@fima', 'ask-all', '(device)'],
        ['@uia', 'ask-all', '(top-host users packets)'],
        ['@uia', 'subscribe', '(ask-all :content (diagnosis))'],
      ];
      for (const question of questions)
        expect(await branch.ask(...question)).toMatch(/^\(sorry .*asks none/);

      branch.send(
        '@fmca',
        '(advertise :given 1 :subjects (printer users) :content (ask-all :content (owner ?device ?team)))',
      );
      const operator = await participant('manager', 'operator');
      await eventually(async () =>
        expect(await operator.ask('@fmca', 'ask-all', '(skill)')).toContain('owner'),
      );
      for (const subject of ['printer', 'users']) {
        expect(await operator.ask('@uia', 'ask-all', `(owner ${subject})`)).toContain(
          'no agent offers',
        );
      }
    });

    test('the example subscriber shows a snapshot, follows and catches up', async () => {
      const isOpen = (device) => async () =>
        (await api('/incidents?state=open')).incidents.some(({ cause }) => cause.device === device);
      // As a user runs it: from a folder of their own, where "nats" is installed.
      const example = join(installation.folder, 'follow-incidents.mjs');
      copyFileSync(join(ROOT, 'examples/follow-incidents.mjs'), example);
      symlinkSync(join(ROOT, 'test/node_modules'), join(installation.folder, 'node_modules'));
      const argv = [
        process.execPath,
        example,
        natsUrl([nats.ports[1]]),
        installation.credential('subscriber.login'),
        'wall',
      ];
      await lab.faults.on({ kind: 'node-down', node: 'printer' });
      await eventually(isOpen('printer'));

      const first = startProcess(argv, { env: clientEnvironment() });
      await first.waitFor(/^open \S+ "printer/m);
      await first.waitFor(/following/);
      await lab.faults.off({ kind: 'node-down', node: 'printer' });
      await first.waitFor(/^(updated|cleared) \S+ "printer/m);
      expect((await first.stop()).code).toBe(0);

      await lab.faults.on({ kind: 'node-down', node: 'camera' });
      await eventually(isOpen('camera'));
      const second = startProcess(argv, { env: { ...clientEnvironment(), NETVERDICT_URL: '' } });
      await second.waitFor(/^opened \S+ "camera/m);
    });

    test('commands reach the API over TLS', async () => {
      const { stdout } = await runCli(['status', '--json'], { env: clientEnvironment() });
      expect(JSON.parse(stdout).agents[0]).toMatchObject({
        name: 'hq-1',
        state: 'up',
        problems: [],
      });
    });

    test('Redis refuses a wrong password and a manager without a certificate', async () => {
      const [port] = redis.servers.keys();
      const env = installation.managerEnvironment(nats.ports, `rediss://:guess@${HOST}:${port}`);
      const args = ['manager', '-c', installation.configFile, '--listen', `${HOST}:0`];
      expect((await runCli(args, { env })).stderr).toMatch(/cannot use Redis.*WRONGPASS/);
      const bare = {
        ...env,
        NETVERDICT_REDIS: redis.url,
        NETVERDICT_TLS_CERT: undefined,
        NETVERDICT_TLS_KEY: undefined,
      };
      expect((await runCli(args, { env: bare })).stderr).toMatch(/cannot use Redis/);
    });

    test('no secret is logged', () => {
      const logs = manager.stderr + agent.stderr;
      const passwords = ['manager', 'agents/hq-1'].map((name) => installation.login(name).pass);
      for (const secret of [...passwords, REDIS_PASSWORD, TOKEN])
        expect(logs).not.toContain(secret);
    });
  },
);
