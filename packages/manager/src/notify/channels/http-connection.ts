import { unescape as percentDecode } from 'node:querystring';

/** What `fetch` is given, in the forms that Node's own and undici's both take. */
export interface FetchOptions {
  method: string;
  headers: Record<string, string>;
  body: string | URLSearchParams | undefined;
  signal: AbortSignal;
  redirect: 'manual';
}

/** A way to a receiver, for one request. */
export interface Connection {
  fetch(url: URL, options: FetchOptions): Promise<Response>;
  close(): Promise<void>;
}

const DIRECT: Connection = {
  fetch: (url, options) => fetch(url, options),
  close: async (): Promise<void> => undefined,
};

/** Takes the login out of a URL, since `fetch` refuses one, and returns it as a header's value. */
export function takeLogin(url: URL): string | undefined {
  if (!url.username && !url.password) return undefined;
  const login = percentDecode(`${url.username}:${url.password}`);
  url.username = '';
  url.password = '';
  return `Basic ${Buffer.from(login).toString('base64')}`;
}

/** Through a proxy, HTTPS is tunnelled and plain HTTP is forwarded, as proxies usually demand. */
export async function openConnection(proxy: string | undefined): Promise<Connection> {
  if (proxy === undefined) return DIRECT;
  const undici = await import('undici');
  const proxyUrl = new URL(proxy);
  const token = takeLogin(proxyUrl);
  const dispatcher = new undici.ProxyAgent({ uri: proxyUrl.origin, token, proxyTunnel: false });
  return {
    fetch: (url, options) => undici.fetch(url, { ...options, dispatcher }) as Promise<Response>,
    close: () => dispatcher.destroy(),
  };
}
