import { Failure, gatewayService, messageOf, type Session } from '@leadline/contracts';
import { notifications } from '@mantine/notifications';
import { skipToken, useQuery, type UseQueryResult } from '@tanstack/react-query';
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

const LINK_PROBLEM_KEY = ['sign-in link'];
const WRONG_LINK = 'This sign-in link has expired or is wrong. Ask for a new one, or enter a token.';

/** A link that fails leads to the sign-in form, which says why. Someone who is signed in already stays so, and is told. */
export async function signInByLink(): Promise<void> {
  const token = takeLinkToken();
  if (!token) return;
  try {
    await signIn(token);
  } catch (error) {
    const isRefused = error instanceof Failure && error.kind === 'unauthorized';
    const message = isRefused ? WRONG_LINK : `The sign-in link did not work. ${messageOf(error)}`;
    const session = await client.call(gatewayService, 'getSession', {}).catch(() => undefined);
    if (session?.role) notifications.show({ color: 'yellow', title: `Still signed in as ${session.role}`, message });
    else cache.setQueryData(LINK_PROBLEM_KEY, message);
  }
}

/** Why the link that opened the page signed nobody in. Signing in clears it. */
export function useLinkProblem(): string | undefined {
  return useQuery<string>({ queryKey: LINK_PROBLEM_KEY, queryFn: skipToken }).data;
}

export function useSession(): UseQueryResult<Session> {
  return useQuery({ queryKey: SESSION_KEY, queryFn: () => client.call(gatewayService, 'getSession', {}) });
}

/** A viewer is shown no control that they cannot use. */
export function useIsAdmin(): boolean {
  return useSession().data?.role === 'admin';
}
