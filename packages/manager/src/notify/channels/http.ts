import { Secret, secretSchema } from '@netverdict/proto';
import { z } from 'zod';
import { DeliveryError, type Failure } from '../channel.ts';
import { oneLine } from '../wording.ts';
import { openConnection, takeLogin } from './http-connection.ts';

/** URLs often hold a token, so they count as secrets. */
export const urlSchema = z
  .string()
  .refine(
    (text) => /^https?:\/\//i.test(text) && URL.canParse(text),
    'expected a URL that starts with http:// or https://',
  )
  .transform((text) => new Secret(text));

export const proxySchema = urlSchema
  .optional()
  .describe('An HTTP proxy to send through, such as http://proxy.example.com:3128');

export const headersSchema = z
  .record(
    z.string().regex(/^[\w!#$%&'*+.^`|~-]+$/, 'not a header name'),
    z
      .string()
      .regex(/^[ -~]*$/, 'a header takes printable ASCII only')
      .pipe(secretSchema),
  )
  .default({})
  .describe('Further HTTP headers, such as Authorization');

export interface HttpRequest {
  url: string;
  proxy: Secret | undefined;
  method?: 'GET' | 'POST';
  headers?: Record<string, Secret>;
  key: string;
  /** Sent as a form if it is `URLSearchParams`, otherwise as JSON. */
  body?: unknown;
  /** Picks the reason out of the body of a refusal. The rest may repeat a secret. */
  reasonIn?(body: string): string | undefined;
}

const MAX_REFUSAL_BYTES = 4_096;
const MAX_REASON_CHARACTERS = 200;

/** Besides server errors: passing trouble, and credentials or paths that an operator can mend. */
const WORTH_A_RETRY = new Set([401, 403, 404, 407, 408, 425, 429]);

function retryAfterMs(header: string | null): number | undefined {
  if (header === null) return undefined;
  const waitMs = /^\d+$/.test(header) ? Number(header) * 1000 : Date.parse(header) - Date.now();
  return Number.isNaN(waitMs) ? undefined : waitMs;
}

function failureOf({ status, headers }: Response): Failure {
  if (status === 413) return { type: 'too-large' };
  if (status < 500 && !WORTH_A_RETRY.has(status)) return { type: 'permanent' };
  return { type: 'retry', afterMs: retryAfterMs(headers.get('retry-after')) };
}

function encodeBody(body: unknown, headers: Headers): string | URLSearchParams | undefined {
  if (body === undefined || body instanceof URLSearchParams) return body;
  headers.set('content-type', 'application/json');
  return JSON.stringify(body);
}

async function startOfBody({ body }: Response): Promise<string> {
  let start = Buffer.alloc(0);
  for await (const chunk of body ?? []) {
    start = Buffer.concat([start, chunk]);
    if (start.length >= MAX_REFUSAL_BYTES) break;
  }
  return start.toString('utf8', 0, MAX_REFUSAL_BYTES);
}

async function refusalOf(response: Response, { reasonIn }: HttpRequest): Promise<DeliveryError> {
  const reason = await startOfBody(response)
    .then((body) => reasonIn?.(body))
    .catch(() => undefined);
  const because = reason ? `: ${oneLine(reason, MAX_REASON_CHARACTERS)}` : '';
  return new DeliveryError(`answered HTTP ${response.status}${because}`, failureOf(response));
}

function silenceOf(error: Error, { proxy }: HttpRequest, signal: AbortSignal): DeliveryError {
  let root: NodeJS.ErrnoException = error;
  while (root.cause instanceof Error) root = root.cause;
  // The outermost message may repeat the URL, which is a secret.
  const ownReason = root === error ? error.name : root.message;
  // A system error's code says all. The HTTP client's own codes say less than its messages.
  const isSystemError = root.code !== undefined && !root.code.startsWith('UND_');
  const cause = isSystemError ? root.code : ownReason;
  const way = proxy ? ' through the proxy' : '';
  const message = `no answer${way} (${signal.aborted ? 'timed out' : cause})`;
  return new DeliveryError(message, { type: 'retry' });
}

/**
 * Resolves with the answer's headers. Redirects are not followed: they would carry the credentials
 * to another place.
 */
export async function sendHttp(request: HttpRequest, signal: AbortSignal): Promise<Headers> {
  const url = new URL(request.url);
  const headers = new Headers({ 'idempotency-key': request.key, 'user-agent': 'netverdict' });
  const login = takeLogin(url);
  if (login !== undefined) headers.set('authorization', login);
  const body = encodeBody(request.body, headers);
  for (const [name, value] of Object.entries(request.headers ?? {})) {
    headers.set(name, value.reveal());
  }

  const method = request.method ?? 'POST';
  const connection = await openConnection(request.proxy?.reveal());
  try {
    const response = await connection
      .fetch(url, {
        method,
        headers: Object.fromEntries(headers),
        body,
        signal,
        redirect: 'manual',
      })
      .catch((error: Error) => Promise.reject(silenceOf(error, request, signal)));
    if (!response.ok) throw await refusalOf(response, request);
    await response.body?.cancel().catch(() => undefined);
    return response.headers;
  } finally {
    await connection.close();
  }
}
