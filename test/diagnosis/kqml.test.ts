import { type Collector, type Skill, startAgent, startResponder } from '@netverdict/agent';
import { connectBus } from '@netverdict/proto';
import { connect } from 'nats';
import { pino } from 'pino';
import { beforeAll, describe, expect, it } from 'vitest';
import {
  cleanUpLater,
  eventually,
  freePort,
  needsPrograms,
  runCli,
  startCli,
  startNats,
  startRedis,
  type TestProcess,
  tempDir,
  tempFile,
} from '../kit/index.ts';

const MAC = '02:00:00:00:00:10';
const CONFIG = `
agents: [{ name: hq 1, site: hq, capture: [{ interface: lo, segment: users }] }]
intervals: { flows: 1s }
`;
const log = pino({ level: 'silent' });

const skill = (
  predicate: string,
  given: string,
  answers: string,
  lookup: Skill['lookup'],
): Skill => ({
  predicate,
  subjects: ['users'],
  given: given.split(' '),
  answers: answers.split(' '),
  lookup,
});

/** Reports as many broadcasts as the test says, all from one host. */
function scriptedCapture(traffic: { broadcast: number }): Collector {
  return {
    name: 'flows',
    share: () => null,
    async run({ emit, offer, signal }) {
      offer(
        skill('top-host', 'segment measure', 'mac ip rate share', async ([, measure]) => {
          if (measure !== 'broadcast') throw new Error('no such measure');
          return [
            [MAC, '192.0.2.10', 500, 99.5],
            ['02:00:00:00:00:20', null, 2, 0.5],
          ];
        }),
      );
      offer(
        skill(
          'host-service',
          'segment measure host',
          'service packet-share byte-share',
          async () => [['ssdp', 100, 100]],
        ),
      );
      const timer = setInterval(() => {
        const counts = { packets: 500, bytes: 30_000, multicast: 0, ...traffic };
        const tables = {
          topHosts: [{ mac: MAC, ...counts }],
          topServices: [],
          entropy: [],
          addressConflicts: [],
        };
        const window = {
          segment: 'users',
          source: 'capture',
          durationMs: 1_000,
          dropped: 0,
          overflow: 0,
        } as const;
        emit({ type: 'flows', timeMs: Date.now(), flows: { ...window, ...counts, ...tables } });
      }, 300);
      await new Promise((resolve) => signal.addEventListener('abort', resolve));
      clearInterval(timer);
    },
  };
}

describe.runIf(needsPrograms('redis-server'))('KQML with two managers', () => {
  const traffic = { broadcast: 0 };
  let natsUrl: string;
  let startManager: () => Promise<{ url: string; process: TestProcess }>;
  let managers: Awaited<ReturnType<typeof startManager>>[];

  /** Uses nothing of Netverdict: only NATS, and what docs/kqml.md says. */
  async function outsider(name: string) {
    const { host, username: user, password: pass } = new URL(natsUrl);
    const nats = await connect({ servers: host, user, pass });
    cleanUpLater(() => nats.close());
    const heard: string[] = [];
    nats.subscribe(`netverdict.v1.kqml.${name}.*`, {
      callback: (_, message) => heard.push(message.string()),
    });
    const send = (token: string, text: string) =>
      nats.publish(`netverdict.v1.kqml.${token}.${name}`, text);
    const hear = (part: string) =>
      eventually(
        () => heard.find((text) => text.includes(part)) ?? expect.fail(`${part} in ${heard}`),
      );
    return { heard, send, hear };
  }

  const ask = (...words: string[]) => runCli(['ask', '--url', managers[0]!.url, ...words]);

  beforeAll(async () => {
    const [nats, redis] = await Promise.all([startNats(), startRedis()]);
    natsUrl = nats.url;
    const agent = startAgent({
      name: 'hq 1',
      dataDir: tempDir(),
      collectors: [scriptedCapture(traffic)],
      connect: () => connectBus({ url: natsUrl, name: 'agent', log }),
      log,
    });
    cleanUpLater(() => agent.stop());
    const config = tempFile('netverdict.yaml', CONFIG);
    startManager = async () => {
      const address = `127.0.0.1:${await freePort()}`;
      const process = startCli([
        'manager',
        '-c',
        config,
        '--nats',
        nats.url,
        '--redis',
        redis.url,
        '--listen',
        address,
      ]);
      await eventually(async () => (await fetch(`http://${address}/healthz`)).ok);
      return { url: `http://${address}`, process };
    };
    managers = await Promise.all([startManager(), startManager()]);
    await eventually(async () => expect((await ask()).stdout).toContain('host-service'));
  });

  it('lets an operator question an agent', async () => {
    expect(JSON.parse((await ask('--json', 'top-host', 'users', 'broadcast')).stdout)).toEqual([
      {
        segment: 'users',
        measure: 'broadcast',
        mac: MAC,
        ip: '192.0.2.10',
        rate: 500,
        share: 99.5,
      },
      {
        segment: 'users',
        measure: 'broadcast',
        mac: '02:00:00:00:00:20',
        ip: null,
        rate: 2,
        share: 0.5,
      },
    ]);
    const failures = await Promise.all([
      ask('top-host', 'users'),
      ask('top-host', 'dmz', 'bytes'),
      ask('(top-host'),
    ]);
    expect(failures.map(({ code, stderr }) => [code, stderr.trim()])).toEqual([
      [2, 'netverdict: ask it as (top-host segment measure ?mac ?ip ?rate ?share)'],
      [2, 'netverdict: no agent offers top-host for dmz'],
      [2, 'netverdict: this parenthesis is never closed (character 1)'],
    ]);
  });

  it('answers an outside program once, with tell, sorry or error', async () => {
    const { heard, send, hear } = await outsider('script');
    send('_40fmca', '(error :comment "never answered")');
    send('_40fmca', '(ask-all :content (skill');
    send('_40uia', '(tell :sender @fma :reply-with forged :content (network-fault f1 a b 1 2))');
    send('hq_201', '(ask-one :reply-with direct :content (top-host users broadcast ?m ?i ?r ?s))');
    send('hq_201', '(ask-one :reply-with refused :content (top-host users joy ?m ?i ?r ?s))');
    send(
      '_40fmca',
      '(ask-one :reply-with brokered :content (host-service users bytes "192.0.2.10"))',
    );
    expect(await hear('never closed')).toMatch(/^\(error :sender @fmca/);
    expect(await hear('forged')).toMatch(/^\(error /);
    expect(await hear('direct')).toContain(
      `:content (top-host "users" "broadcast" "${MAC}" "192.0.2.10" 500 99.5))`,
    );
    expect(await hear('refused')).toMatch(/^\(sorry .*no such measure/);
    expect(await hear('brokered')).toContain('"ssdp" 100 100');
    expect(heard).toHaveLength(5);
  });

  it('routes questions to an outside program that advertises a relation', async () => {
    const { send, hear } = await outsider('cmdb');
    send('_40fmca', '(register :name cmdb)');
    send(
      '_40fmca',
      '(advertise :given 1 :subjects (sw1) :content (ask-all :content (owner ?device ?team)))',
    );
    const asking = ask('--json', 'owner', 'sw1');
    const label = /:reply-with (\S+)/.exec(await hear('(owner "sw1" ?team)'))![1];
    send('_40uia', `(tell :in-reply-to ${label} :content (owner sw1 "Network Ops"))`);
    expect(JSON.parse((await asking).stdout)).toEqual([{ device: 'sw1', team: 'Network Ops' }]);
  });

  it('passes a fault from role to role and to subscribers, and takes it back', async () => {
    const { heard, send, hear } = await outsider('wall');
    const relations = {
      fma: 'network-fault',
      sla: 'system-fault',
      ala: 'application-fault',
      uia: 'diagnosis',
    };
    for (const [role, relation] of Object.entries(relations)) {
      send(
        `_40${role}`,
        `(subscribe :reply-with to-${role} :content (ask-all :content (${relation})))`,
      );
      await hear(`to-${role}`);
    }
    traffic.broadcast = 500;
    expect(await hear('(network-fault')).toMatch(
      /^\(tell :sender @fma .* "users" "broadcast-storm" 500 70\)/,
    );
    expect(await hear('(system-fault')).toContain(`"${MAC}" "192.0.2.10" 99.5)`);
    expect(await hear('(application-fault')).toContain(`"${MAC}" "ssdp" 100 100)`);
    expect(await hear('(diagnosis')).toContain('Broadcast storm on segment users');
    traffic.broadcast = 0;
    const linesOf = (performative: string) =>
      heard.filter((text) => text.startsWith(`(${performative} `) && !text.includes(':arguments'));
    await eventually(() => expect(linesOf('untell')).toHaveLength(linesOf('tell').length));
    expect(new Set(heard).size).toBe(heard.length);
    send('_40fima', '(ask-all :reply-with history :content (past-fault ?id users))');
    expect(await hear('history')).toContain('"broadcast-storm"');
  });

  it('tells a subscriber of an agent what has changed', async () => {
    const bus = await connectBus({ url: natsUrl, name: 'responder', log });
    const responder = startResponder({ name: 'other', bus, log, refreshMs: 50 });
    cleanUpLater(async () => {
      responder.stop();
      await bus.close();
    });
    let level = 1;
    responder.setSkills([skill('level', 'segment', 'value', async () => [[level]])]);
    await eventually(async () => expect((await ask()).stdout).toContain('other'));
    const { send, hear } = await outsider('meter');
    send('other', '(subscribe :reply-with s1 :content (ask-all :content (level users ?value)))');
    await hear('(level "users" 1)');
    level = 2;
    expect(await hear('(untell')).toContain('(level "users" 1)');
    expect(await hear('(level "users" 2)')).toMatch(/^\(tell .*:in-reply-to s1/);
  });

  it('learns the skills anew after every manager has restarted', async () => {
    await Promise.all(managers.map(({ process }) => process.stop('SIGKILL')));
    managers = [await startManager()];
    expect((await ask('top-host', 'users', 'broadcast')).stdout).toContain(MAC);
  });
});
