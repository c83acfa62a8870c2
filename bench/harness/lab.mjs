import { EventEmitter, once } from 'node:events';
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';
import { PROBE } from '@netverdict/lab';
import { netverdict, newFolder, Program, writeText } from './processes.mjs';

const WEBHOOK_PORT = 9_000;
export const WEBHOOK_URL = `http://127.0.0.1:${WEBHOOK_PORT}/`;

/** Takes the requests that the lab's probe sends to `WEBHOOK_URL`, and emits each as `body`. */
export async function startWebhook(lab) {
  const webhook = new EventEmitter();
  const server = createServer(async (request, response) => {
    webhook.emit('body', await json(request));
    response.end();
  });
  await once(server.listen(WEBHOOK_PORT, '127.0.0.1'), 'listening');
  await lab.offerToNode(PROBE, WEBHOOK_PORT);
  return Object.assign(webhook, { close: () => server.close().closeAllConnections() });
}

export const startOnProbe = (lab, argv) => new Program(lab.command(PROBE, argv));

/** `netverdict up` on the probe, with nothing learned yet. */
export function startUp(lab, configText) {
  const config = writeText('netverdict.yaml', configText);
  const command = netverdict(['up', '-c', config, '--data', newFolder('up')]);
  return startOnProbe(lab, command).until(/Dashboard:/);
}
