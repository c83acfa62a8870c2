import { once } from 'node:events';
import { createServer, type IncomingHttpHeaders } from 'node:http';
import type { AddressInfo } from 'node:net';
import { cleanUpLater } from './cleanup.ts';

export interface ReceivedRequest {
  method: string;
  path: string;
  headers: IncomingHttpHeaders;
  text: string;
  /** The parsed JSON, or undefined when the text is not JSON. */
  // biome-ignore lint/suspicious/noExplicitAny: tests look into payloads of many shapes
  body: any;
  /** The status that it was answered with. */
  status: number;
  receivedMs: number;
}

export interface WebhookReceiver {
  url: string;
  port: number;
  requests: ReceivedRequest[];
  /** The status of the answers from now on. */
  status: number;
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** An HTTP server on loopback that records every request. */
export async function startWebhookReceiver(): Promise<WebhookReceiver> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  cleanUpLater(() => server.close().closeAllConnections());
  const { port } = server.address() as AddressInfo;
  const url = `http://127.0.0.1:${port}/hook`;
  const receiver: WebhookReceiver = { url, port, requests: [], status: 200 };

  server.on('request', (request, response) => {
    const chunks: Buffer[] = [];
    request.on('data', (chunk) => chunks.push(chunk));
    request.on('end', () => {
      const text = Buffer.concat(chunks).toString();
      receiver.requests.push({
        method: request.method ?? '',
        path: request.url ?? '',
        headers: request.headers,
        text,
        body: parseJson(text),
        status: receiver.status,
        receivedMs: Date.now(),
      });
      response.writeHead(receiver.status, { 'content-type': 'application/json' }).end('{}');
    });
  });
  return receiver;
}
