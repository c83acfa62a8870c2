import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:https';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import {
  cleanUpLater,
  freePort,
  needsPrograms,
  run,
  runCli,
  startProcess,
  startWebhookReceiver,
  tempDir,
  tempFile,
} from '../kit/index.ts';

async function startHttpsReceiver() {
  const folder = tempDir();
  const [key, certificate] = [join(folder, 'key.pem'), join(folder, 'certificate.pem')];
  await run([
    ...['openssl', 'req', '-x509', '-newkey', 'ed25519', '-nodes', '-subj', '/CN=receiver'],
    ...['-addext', 'subjectAltName=DNS:localhost', '-keyout', key, '-out', certificate],
  ]);
  const paths = [];
  const options = { key: readFileSync(key), cert: readFileSync(certificate) };
  const server = createServer(options, (request, response) => {
    paths.push(request.url);
    response.end();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  cleanUpLater(() => server.close().closeAllConnections());
  return { url: `https://localhost:${server.address().port}/hook`, certificate, paths };
}

function notifyTest(receivers, env = {}) {
  const notify = receivers.map((receiver, index) => ({ name: `r${index}`, ...receiver }));
  return runCli(['notify', 'test', '-c', tempFile('n.yaml', JSON.stringify({ notify }))], { env });
}

describe.runIf(needsPrograms('tinyproxy', 'openssl'))('through a real proxy', () => {
  let address: string;
  const proxyWith = (password) => `http://noc:${password}@${address}`;

  beforeAll(async () => {
    const port = await freePort('tcp');
    const config = `Listen 127.0.0.1\nPort ${port}\nBasicAuth noc secret-word\nLogLevel Info\n`;
    const proxy = startProcess(['tinyproxy', '-d', '-c', tempFile('tinyproxy.conf', config)]);
    await proxy.waitFor(/Accepting connections/);
    address = `127.0.0.1:${port}`;
  });

  it('every HTTP channel arrives, without the login of the proxy', async () => {
    const { url, requests } = await startWebhookReceiver();
    const channels = [
      { type: 'webhook' },
      { type: 'slack' },
      { type: 'pagerduty', routingKey: 'r' },
      { type: 'alertmanager' },
      { type: 'sms', to: '+15555550100' },
    ];
    const proxy = proxyWith('secret-word');
    const outcome = await notifyTest(channels.map((channel) => ({ ...channel, url, proxy })));
    expect(outcome.code, outcome.stdout).toBe(0);
    expect(requests.length).toBeGreaterThanOrEqual(2 * channels.length);
    for (const { headers, text } of requests) {
      expect(headers.via).toContain('tinyproxy');
      expect(headers).not.toHaveProperty('proxy-authorization');
      expect(text).not.toBe('');
    }
  });

  it('HTTPS is tunnelled, and a wrong login is told without the password', async () => {
    const { url, certificate, paths } = await startHttpsReceiver();
    const { stdout, stderr } = await notifyTest(
      ['secret-word', 'wrong-word'].map((word) => ({ type: 'slack', url, proxy: proxyWith(word) })),
      { NODE_EXTRA_CA_CERTS: certificate },
    );
    expect(stdout).toMatch(/r0 +sent\nr1 +failed: no answer through the proxy \(.*40[17]/);
    expect(stdout + stderr).not.toContain('-word');
    expect(paths).toEqual(['/hook', '/hook']);
  });

  it('a dead proxy is named, and is not bypassed', async () => {
    const { url, requests } = await startWebhookReceiver();
    const proxy = `http://127.0.0.1:${await freePort('tcp')}`;
    const { stdout } = await notifyTest([{ type: 'webhook', url, proxy }]);
    expect(stdout).toContain('no answer through the proxy (ECONNREFUSED)');
    expect(requests).toEqual([]);
  });
});
