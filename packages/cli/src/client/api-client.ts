import { InputError } from '@netverdict/proto';
import { Option } from 'commander';

export const DEFAULT_LISTEN = '127.0.0.1:7380';
const REQUEST_TIMEOUT_MS = 30_000;

/** The `--url` option of every command that talks to a running manager. */
export function urlOption(): Option {
  return new Option('--url <url>', 'address of a running manager')
    .env('NETVERDICT_URL')
    .default(`http://${DEFAULT_LISTEN}`);
}

function headersFor(body: unknown): Record<string, string> {
  const token = process.env.NETVERDICT_TOKEN?.trim();
  return {
    ...(body === undefined ? {} : { 'content-type': 'application/json' }),
    ...(token ? { authorization: `Bearer ${token}` } : {}),
  };
}

type FetchError = Error & { cause?: NodeJS.ErrnoException };

function describeFailure(origin: string, { cause, message }: FetchError): string {
  if (cause?.code === 'ECONNREFUSED') {
    const hint = 'Start one with "netverdict up", or name it with --url.';
    return `no manager answers at ${origin}. ${hint}`;
  }
  const isUntrusted = /SELF_SIGNED|UNABLE_TO_(GET|VERIFY)/.test(cause?.code ?? '');
  const hint = isUntrusted ? '. For a private authority, set NODE_EXTRA_CA_CERTS.' : '';
  return `no manager answers at ${origin}: ${cause?.message || message}${hint}`;
}

/** Calls a manager's HTTP API. Paths are below `/api/v1`, such as `/incidents?state=open`. */
export class ApiClient {
  readonly #origin: string;
  readonly #timeoutMs: number;

  constructor(url: string, timeoutMs: number = REQUEST_TIMEOUT_MS) {
    if (!/^https?:\/\//.test(url) || !URL.canParse(url)) {
      throw new InputError(`--url: expected something like http://${DEFAULT_LISTEN}`);
    }
    this.#origin = new URL(url).origin;
    this.#timeoutMs = timeoutMs;
  }

  get<Reply>(path: string): Promise<Reply> {
    return this.send('GET', path);
  }

  async send<Reply>(method: string, path: string, body?: unknown): Promise<Reply> {
    const response = await this.request(method, path, body);
    if (response.status === 204) return undefined as Reply;
    if (!response.headers.get('content-type')?.includes('json')) {
      throw new Error(`what answers at ${this.#origin} is not a manager; name one with --url`);
    }
    return (await response.json()) as Reply;
  }

  /** Resolves only with a successful response. What the caller can mend is an `InputError`. */
  async request(method: string, path: string, body?: unknown): Promise<Response> {
    const response = await fetch(`${this.#origin}/api/v1${path}`, {
      method,
      headers: headersFor(body),
      body: body === undefined ? undefined : JSON.stringify(body),
      signal: AbortSignal.timeout(this.#timeoutMs),
    }).catch((cause: FetchError) => {
      throw new Error(describeFailure(this.#origin, cause), { cause });
    });
    if (response.ok) return response;
    if (response.status === 401) throw new InputError('set NETVERDICT_TOKEN to a valid token');
    const reply = (await response.json().catch(() => ({}))) as { error?: { message?: string } };
    // Which part of the request held a wrong value means nothing on the command line.
    const said = reply.error?.message?.replace(/^(?:querystring|body|params)\/(\S+)/, '$1:');
    const message = said ?? `the manager answered ${response.status}`;
    throw response.status < 500 ? new InputError(message) : new Error(message);
  }
}
