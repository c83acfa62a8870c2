import { Secret, secretSchema } from '@netverdict/proto';
import { z } from 'zod';
import { DeliveryError, type Failure } from '../channel.ts';

/** URLs often hold a token, so they count as secrets. */
export const urlSchema = z
  .string()
  .refine(
    (text) => /^https?:\/\//i.test(text) && URL.canParse(text),
    'expected a URL that starts with http:// or https://',
  )
  .transform((text) => new Secret(text));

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
  method?: 'GET' | 'POST';
  headers?: Record<string, Secret>;
  key: string;
  /** Sent as a form if it is `URLSearchParams`, otherwise as JSON. */
  body?: unknown;
}

/** Besides server errors: passing trouble, and credentials or paths that an operator can mend. */
const WORTH_A_RETRY = new Set([401, 403, 404, 408, 425, 429]);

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

/** Redirects are not followed: they would carry the credentials to another place. */
export async function sendHttp(request: HttpRequest, signal: AbortSignal): Promise<void> {
  const url = new URL(request.url);
  const headers = new Headers({ 'idempotency-key': request.key, 'user-agent': 'netverdict' });
  if (url.username || url.password) {
    const login = decodeURIComponent(`${url.username}:${url.password}`);
    headers.set('authorization', `Basic ${Buffer.from(login).toString('base64')}`);
    url.username = '';
    url.password = '';
  }
  const isJson = request.body !== undefined && !(request.body instanceof URLSearchParams);
  if (isJson) headers.set('content-type', 'application/json');
  for (const [name, value] of Object.entries(request.headers ?? {}))
    headers.set(name, value.reveal());
  const body = isJson
    ? JSON.stringify(request.body)
    : (request.body as URLSearchParams | undefined);

  const method = request.method ?? 'POST';
  const response = await fetch(url, { method, headers, body, signal, redirect: 'manual' }).catch(
    (error: Error & { cause?: NodeJS.ErrnoException }) => {
      const reason = signal.aborted ? 'timed out' : (error.cause?.code ?? error.cause?.message);
      throw new DeliveryError(`no answer (${reason ?? error.name})`, { type: 'retry' });
    },
  );
  await response.body?.cancel().catch(() => undefined);
  if (!response.ok)
    throw new DeliveryError(`answered HTTP ${response.status}`, failureOf(response));
}
