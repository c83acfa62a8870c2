import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { createServer as createHttpServer } from 'node:http';
import { createServer } from 'node:net';
import { SMTPServer } from 'smtp-server';
import { describe, expect, it } from 'vitest';
import { DeliveryQueue } from '../../packages/manager/src/notify/delivery-queue.ts';
import { notificationOf, standingOf } from '../../packages/manager/src/notify/notification.ts';
import { receiversSchema, sendNotification } from '../../packages/manager/src/notify/receivers.ts';
import { testIncident } from '../../packages/manager/src/notify/test-notification.ts';
import { State } from '../../packages/manager/src/store/state.ts';
import {
  cleanUpLater,
  eventually,
  freePort,
  needsPrograms,
  runCli,
  startProcess,
  startWebhookReceiver,
  tempDir,
  tempFile,
} from '../kit/index.ts';

const incident = {
  ...testIncident(Date.now() - 60_000),
  id: 'k1',
  site: 'hq',
  severity: 'major',
  summary: 'dist-2 <!channel>\r\nBcc: x@example.com is down',
  cause: { kind: 'node-down', device: 'dist-2' },
  affected: Array.from({ length: 10_000 }, (_, index) => `host-${index}`),
};
const opened = notificationOf('opened', incident);
const cleared = notificationOf('cleared', { ...incident, updatedAt: new Date().toISOString() });

function send(settings, notification = opened) {
  const [receiver] = receiversSchema.parse([{ name: 'noc', ...settings }]);
  return sendNotification(receiver, notification);
}

async function posted(settings, notification = opened) {
  const { url, requests } = await startWebhookReceiver();
  await send({ url, ...settings }, notification);
  return requests[0];
}

describe('channels over HTTP', () => {
  it('webhook: the event, a bounded incident with the true total, and a key', async () => {
    const { body, headers } = await posted({ type: 'webhook', headers: { 'X-Token': 't' } });
    expect(body).toMatchObject({ event: 'opened', incident: { id: 'k1', affectedTotal: 10_000 } });
    expect(body.incident.affected).toHaveLength(1_000);
    expect(headers).toMatchObject({ 'idempotency-key': 'k1-1-opened', 'x-token': 't' });
  });

  it('slack: text that mentions nobody', async () => {
    const { text } = (await posted({ type: 'slack' })).body;
    expect(text).toContain('[MAJOR] hq: dist-2 &lt;!channel&gt; Bcc');
    expect(text).toContain('and 9980 more (10000 in all)');
    expect(text.length).toBeLessThan(4_000);
  });

  it('pagerduty: triggers and resolves under one dedup_key', async () => {
    const settings = { type: 'pagerduty', routingKey: 'r'.repeat(32) };
    const alert = { routing_key: settings.routingKey, dedup_key: 'netverdict-k1' };
    expect((await posted(settings)).body).toMatchObject({
      ...alert,
      event_action: 'trigger',
      payload: { summary: expect.stringContaining('is down'), source: 'dist-2', severity: 'error' },
    });
    expect((await posted(settings, cleared)).body).toEqual({ ...alert, event_action: 'resolve' });
  });

  it.each([
    ['form', ({ text }) => Object.fromEntries(new URLSearchParams(text))],
    ['json', ({ body }) => body],
    ['query', ({ path }) => Object.fromEntries(new URLSearchParams(path.split('?')[1]))],
  ])('sms: one message as %s', async (format, fieldsOf) => {
    const long = notificationOf('opened', { ...incident, summary: 'a&b='.repeat(100) });
    const gateway = {
      type: 'sms',
      format,
      to: '+15555550100',
      toField: 'To',
      fields: { key: 'k' },
    };
    const fields = fieldsOf(await posted(gateway, long));
    expect(fields).toMatchObject({ To: '+15555550100', key: 'k' });
    expect(fields.text).toMatch(/^\[MAJOR\] hq: a&b=.{141}\.\.\.$/);
  });

  it('takes a login from the URL, even with a bare % in it', async () => {
    const { url, requests } = await startWebhookReceiver();
    await send({ type: 'webhook', url: url.replace('//', '//noc:100%sure%21@') });
    expect(requests[0].headers.authorization).toBe(`Basic ${btoa('noc:100%sure!')}`);
  });

  it.each([
    [{ type: 'slack' }, 'channel_is_archived', ': channel_is_archived'],
    [{ type: 'slack' }, 'Cannot POST /hook/token', ''],
    [{ type: 'pagerduty', routingKey: 'r' }, '{"errors":["too short"]}', ': too short'],
    [{ type: 'pagerduty', routingKey: 'r' }, '<html>', ''],
  ])('%j: shows the reason in %s, and nothing else', async (settings, body, reason) => {
    const server = createHttpServer((_, response) => response.writeHead(400).end(body));
    await once(server.listen(0, '127.0.0.1'), 'listening');
    cleanUpLater(() => server.close().closeAllConnections());
    const url = `http://127.0.0.1:${server.address().port}`;
    await expect(send({ ...settings, url })).rejects.toMatchObject({
      message: `answered HTTP 400${reason}`,
    });
  });

  it.each([
    [500, 'retry'],
    [401, 'retry'],
    [413, 'too-large'],
    [400, 'permanent'],
    [302, 'permanent'],
  ])('reads HTTP %i as %s', async (status, type) => {
    const receiver = Object.assign(await startWebhookReceiver(), { status });
    await expect(send({ type: 'webhook', url: receiver.url })).rejects.toMatchObject({
      failure: { type },
    });
  });
});

describe('syslog', () => {
  const line =
    /<130>1 \S+Z \S+ netverdict - opened - \ufeff\[MAJOR\] hq: [^\r\n]+ \(k1-1-opened\)$/;

  it('sends one RFC 5424 line over UDP', async () => {
    const socket = createSocket('udp4').bind(0, '127.0.0.1');
    cleanUpLater(() => socket.close());
    await once(socket, 'listening');
    const arrival = once(socket, 'message');
    await send({ type: 'syslog', host: '127.0.0.1', port: socket.address().port });
    expect(String((await arrival)[0])).toMatch(line);
  });

  it('counts octets over TCP', async () => {
    const server = createServer().listen(0, '127.0.0.1');
    cleanUpLater(() => server.close());
    await once(server, 'listening');
    const arrival = once(server, 'connection').then(([socket]) => socket.toArray());
    await send({
      type: 'syslog',
      transport: 'tcp',
      host: '127.0.0.1',
      port: server.address().port,
    });
    const [, count, message] = /^(\d+) (.*)$/.exec(Buffer.concat(await arrival).toString());
    expect(message).toMatch(line);
    expect(Buffer.byteLength(message)).toBe(Number(count));
  });
});

describe('email', () => {
  async function smtpServer(refusals = {}) {
    const mails = [];
    const server = new SMTPServer({
      disabledCommands: ['STARTTLS'],
      allowInsecureAuth: true,
      disableReverseLookup: true,
      onAuth: ({ password }, _, done) =>
        password === 'right' ? done(null, { user: 'noc' }) : done(new Error('wrong password')),
      onRcptTo({ address }, _, done) {
        const responseCode = refusals[address];
        done(responseCode && Object.assign(new Error('not now'), { responseCode }));
      },
      async onData(stream, { envelope }, done) {
        const text = Buffer.concat(await stream.toArray()).toString();
        mails.push({ to: envelope.rcptTo.map(({ address }) => address), text });
        done();
      },
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    cleanUpLater(() => server.close());
    const login = {
      host: '127.0.0.1',
      port: server.server.address().port,
      user: 'noc',
      password: 'right',
    };
    return {
      mails,
      settings: { type: 'email', ...login, from: 'nv@example.com', to: 'noc@example.com' },
    };
  }

  it('logs in, and lets no device text become a header', async () => {
    const { mails, settings } = await smtpServer();
    await send({ ...settings, security: 'none' });
    const [headers, ...body] = mails[0].text.split('\r\n\r\n');
    expect(mails[0].to).toEqual(['noc@example.com']);
    expect(headers).toContain('Subject: [MAJOR] hq: dist-2');
    expect(headers).toContain('Message-ID: <k1-1-opened@');
    expect(headers).not.toMatch(/^Bcc/m);
    expect(body.join()).toContain('Affected: host-0, host-1');
  });

  it('tries again for a deferred recipient alone, and reports a refused one', async () => {
    const refusals = { 'late@example.com': 450 };
    const { mails, settings } = await smtpServer(refusals);
    const both = { ...settings, security: 'none', to: [settings.to, 'Late <late@example.com>'] };
    const queue = new DeliveryQueue(new State());
    queue.add({ receiver: 'noc', notification: opened }, 0);
    const { failure, message } = await send(both).catch((error) => error);
    queue.failed(queue.next('noc', 0), failure, message, 0);

    delete refusals['late@example.com'];
    await send(both, queue.next('noc', 60_000).notification);
    expect(mails.map(({ to }) => to)).toEqual([['noc@example.com'], ['late@example.com']]);

    refusals['late@example.com'] = 550;
    await expect(send(both)).rejects.toMatchObject({
      message: expect.stringContaining('sent to all but late@example.com'),
      failure: { type: 'permanent' },
    });
  });

  it('tries again when the server wants a login', async () => {
    const { settings } = await smtpServer();
    await expect(send({ ...settings, security: 'none', user: undefined })).rejects.toMatchObject({
      failure: { type: 'retry' },
    });
  });

  it('sends no password in the clear unless told to', async () => {
    const { mails, settings } = await smtpServer();
    await expect(send(settings)).rejects.toThrow(/STARTTLS/);
    expect(mails).toEqual([]);
  });
});

describe.runIf(needsPrograms('snmptrapd'))('snmp-trap', () => {
  it.each([false, true])('reaches a real snmptrapd, inform: %s', async (inform) => {
    const port = await freePort('udp');
    const config = tempFile('snmptrapd.conf', 'authCommunity log noc-traps\n');
    const daemon = startProcess(
      [
        'snmptrapd',
        '-f',
        '-Lo',
        '-n',
        '-On',
        '-m',
        '',
        '-X',
        '-C',
        '-c',
        config,
        `udp:127.0.0.1:${port}`,
      ],
      { env: { SNMP_PERSISTENT_DIR: tempDir() } },
    );
    await daemon.waitFor(/NET-SNMP version/);
    await send(
      { type: 'snmp-trap', host: '127.0.0.1', port, community: 'noc-traps', inform },
      cleared,
    );
    await daemon.waitFor(/k1-1-cleared/);
    expect(daemon.stdout).toContain('OID: .1.3.6.1.4.1.8072.9999.9999.1.0.3');
    expect(daemon.stdout).toContain('.1.1.5.0 = STRING: "dist-2"');
  });
});

describe.runIf(needsPrograms('prometheus-alertmanager'))('alertmanager', () => {
  it('holds one alert through a change of severity, and none after the clear', async () => {
    const address = `127.0.0.1:${await freePort('tcp')}`;
    const config = tempFile('am.yml', 'route: {receiver: nobody}\nreceivers: [{name: nobody}]\n');
    startProcess([
      'prometheus-alertmanager',
      `--config.file=${config}`,
      `--storage.path=${tempDir()}`,
      `--web.listen-address=${address}`,
      '--cluster.listen-address=',
    ]);
    const settings = { type: 'alertmanager', url: `http://${address}` };
    const severities = async () => {
      const alerts = await (await fetch(`${settings.url}/api/v2/alerts`)).json();
      return alerts.map(({ labels }) => `${labels.alertname} ${labels.severity}`);
    };
    await eventually(() => send(settings));
    expect(await severities()).toEqual(['node-down major']);

    const worse = { ...cleared.incident, severity: 'critical' };
    await send(settings, { ...notificationOf('updated', worse), previous: standingOf(incident) });
    expect(await severities()).toEqual(['node-down critical']);
    await send(settings, notificationOf('cleared', worse));
    expect(await severities()).toEqual([]);

    // The same from a manager whose clock is ahead.
    await send(settings);
    expect(await severities()).toEqual(['node-down major']);
    const updatedAt = new Date(Date.now() + 600_000).toISOString();
    await send(settings, notificationOf('cleared', { ...incident, updatedAt }));
    expect(await severities()).toEqual([]);
  });
});

describe('notify test', () => {
  it('says which receivers work, without showing their URLs', async () => {
    const { url, requests } = await startWebhookReceiver();
    const dead = `http://127.0.0.1:${await freePort('tcp')}/hidden-token`;
    const notify = [
      { name: 'good', type: 'webhook', url },
      { name: 'dead', type: 'slack', url: dead },
    ];
    const outcome = await runCli([
      'notify',
      'test',
      '-c',
      tempFile('n.yaml', JSON.stringify({ notify })),
    ]);
    expect(outcome.code).toBe(1);
    expect(outcome.stdout).toMatch(/good +sent\ndead +failed: no answer \(ECONNREFUSED\)/);
    expect(outcome.stdout + outcome.stderr).not.toContain('hidden-token');
    expect(requests.map(({ body }) => body.event)).toEqual(['opened', 'cleared']);
  });
});
