import { gatewayService, type Session } from '@leadline/contracts';
import { useQuery, type UseQueryResult } from '@tanstack/react-query';
import { cache, client, SESSION_KEY } from '../api/client';

/** The printed link carries its token after `#`, which no server or log sees. It leaves the address bar at once. */
function takeLinkToken(): string | null {
  const token = new URLSearchParams(location.hash.slice(1)).get('token');
  if (token) history.replaceState(null, '', location.pathname + location.search);
  return token;
}

function setSession(session: Session): void {
  cache.removeQueries({ predicate: ({ queryKey }) => queryKey[0] !== SESSION_KEY[0] });
  cache.setQueryData(SESSION_KEY, session);
}

export async function signIn(token: string): Promise<void> {
  setSession(await client.call(gatewayService, 'signIn', { body: { token } }));
}

export async function signOut(): Promise<void> {
  setSession(await client.call(gatewayService, 'signOut', {}));
}

/** A link that is no longer valid leads to the sign-in form. */
export async function signInByLink(): Promise<void> {
  const token = takeLinkToken();
  if (token) await signIn(token).catch(() => undefined);
}

export function useSession(): UseQueryResult<Session> {
  return useQuery({ queryKey: SESSION_KEY, queryFn: () => client.call(gatewayService, 'getSession', {}) });
}

/** A viewer is shown no control that they cannot use. */
export function useIsAdmin(): boolean {
  return useSession().data?.role === 'admin';
}
