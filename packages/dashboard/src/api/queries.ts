import type { Status } from '@netverdict/manager';
import {
  QueryClient,
  type UseMutationResult,
  type UseQueryResult,
  useMutation,
  useQuery,
} from '@tanstack/react-query';
import { RequestError, request } from './client.ts';

const REFRESH_MS = 5_000;

/** Asking again would give the same answer. */
export function isRefusal(error: unknown): boolean {
  return error instanceof RequestError && error.status >= 400 && error.status < 500;
}

// A manager on loopback answers even when the browser believes itself offline.
export const queryClient = new QueryClient({
  defaultOptions: {
    queries: {
      networkMode: 'always',
      gcTime: 60_000,
      retry: (failures, error): boolean => failures < 1 && !isRefusal(error),
    },
    mutations: { networkMode: 'always' },
  },
});

interface ReadOptions {
  refreshMs?: number | false;
  /** Shows the reply to the previous path until the new one arrives. */
  keepPrevious?: boolean;
}

/** Reads a path of the API and keeps it fresh. Without a path it reads nothing. */
export function useApi<Reply>(
  path: string | undefined,
  { refreshMs = REFRESH_MS, keepPrevious = false }: ReadOptions = {},
): UseQueryResult<Reply> {
  return useQuery<Reply>({
    queryKey: [path],
    queryFn: () => request<Reply>('GET', path ?? ''),
    enabled: path !== undefined,
    refetchInterval: ({ state }) => (isRefusal(state.error) ? false : refreshMs),
    placeholderData: (previous) => (keepPrevious ? previous : undefined),
  });
}

/** A change, after which everything on screen is read again. */
export function useChange<Input, Reply = unknown>(
  change: (input: Input) => Promise<Reply>,
): UseMutationResult<Reply, Error, Input> {
  return useMutation({
    mutationFn: change,
    onSuccess: () => void queryClient.invalidateQueries(),
  });
}

export interface Session {
  name: string;
  role: 'viewer' | 'operator';
}

export function useSession(): Session | undefined {
  return useApi<Session>('/session', { refreshMs: 60_000 }).data;
}

export function useCanWrite(): boolean {
  return useSession()?.role === 'operator';
}

export function useStatus(): UseQueryResult<Status> {
  return useApi<Status>('/status');
}
