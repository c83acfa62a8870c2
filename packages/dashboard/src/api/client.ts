const TIMEOUT_MS = 60_000;

export type Query = Record<string, string | number | undefined>;

/** A request that failed. The status is 0 if the manager gave no answer. */
export class RequestError extends Error {
  readonly status: number;

  constructor(status: number, message: string) {
    super(message);
    this.status = status;
  }
}

/** Empty values are left out. */
export function withQuery(path: string, query: Query = {}): string {
  const search = new URLSearchParams();
  for (const [name, value] of Object.entries(query)) {
    if (value !== undefined && value !== '') search.set(name, String(value));
  }
  return search.size > 0 ? `${path}?${search}` : path;
}

/** Built from `location`, since `fetch` refuses an address that inherits a user and password. */
export function apiUrl(path: string): string {
  return new URL(`api/v1${path}`, location.origin + location.pathname).href;
}

export async function request<Reply>(method: string, path: string, body?: unknown): Promise<Reply> {
  const content = body !== undefined && {
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify(body),
  };
  const signal = AbortSignal.timeout(TIMEOUT_MS);
  const response = await fetch(apiUrl(path), { method, signal, ...content }).catch(() => {
    throw new RequestError(0, 'the manager does not answer');
  });
  if (response.status === 204) return undefined as Reply;
  const reply = await response.json().catch(() => undefined);
  if (response.ok && reply !== undefined) return reply;
  const message = reply?.error?.message ?? `unreadable reply (HTTP ${response.status})`;
  throw new RequestError(response.status, message);
}
