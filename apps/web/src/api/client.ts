import {
  Failure,
  HttpClient,
  type Api,
  type Output,
  type Request,
  type ServiceContract,
  type Session,
} from '@leadline/contracts';
import { MutationCache, QueryCache, QueryClient, queryOptions, type UseQueryOptions } from '@tanstack/react-query';

const givenUrl = document.querySelector<HTMLMetaElement>('meta[name="public-url"]')?.content ?? '';

/** Where others reach Leadline: `LEADLINE_PUBLIC_URL`, which the gateway writes into the page, or else this origin. */
export const PUBLIC_URL = decodeURIComponent(givenUrl) || location.origin;

/** Such as `/leadline`. Empty at the root of a host. The router adds it to its own links. */
export const BASE_PATH = new URL(PUBLIC_URL).pathname.replace(/\/$/, '');

/** The gateway's API, authenticated by the session cookie. Errors are `Failure`s, whose `fields` name invalid input. */
export const client = new HttpClient(location.origin + BASE_PATH);

export const SESSION_KEY = ['session'];

function handleUnauthorized(error: Error): void {
  const isRefused = error instanceof Failure && error.kind === 'unauthorized';
  if (!isRefused || !cache.getQueryData<Session>(SESSION_KEY)?.role) return;
  cache.setQueryData(SESSION_KEY, { role: null });
  // Only a caller without a session is told the ways to sign in.
  void cache.invalidateQueries({ queryKey: SESSION_KEY });
}

export const cache: QueryClient = new QueryClient({
  defaultOptions: {
    queries: { staleTime: 5000, retry: (count, error) => count < 2 && error instanceof Failure && error.isTransient },
  },
  queryCache: new QueryCache({ onError: handleUnauthorized }),
  mutationCache: new MutationCache({ onError: handleUnauthorized }),
});

/** The options of `useQuery` for an endpoint of a contract. */
export function query<Endpoints extends Api, Method extends keyof Endpoints & string>(
  service: ServiceContract<Endpoints>,
  method: Method,
  input: Request<Endpoints[Method]>,
): UseQueryOptions<Output<Endpoints[Method]>> {
  return queryOptions({
    queryKey: [service.name, method, input] as readonly unknown[],
    queryFn: () => client.call(service, method, input),
  });
}

/** The same for a plugin's route, which only its manifest describes. `path` is below `/api`. */
export function pathQuery<Data>(path: string): UseQueryOptions<Data> {
  return { queryKey: [path], queryFn: () => client.send<Data>('GET', path) };
}

/** Call after a change, to refetch everything on the screen. */
export function refetchAll(): Promise<void> {
  return cache.invalidateQueries();
}

/** Call after creating or deleting something and before navigating, so that the next page shows no stale data. */
export function clearCache(): Promise<void> {
  cache.removeQueries({ type: 'inactive' });
  return cache.invalidateQueries({ refetchType: 'none' });
}
