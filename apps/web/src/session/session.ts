import { Failure, gatewayService, messageOf, type Session, type SignOnProblem } from '@leadline/contracts';
import { notifications } from '@mantine/notifications';
import { skipToken, useQuery, type UseQueryResult } from '@tanstack/react-query';
import { useParams } from 'react-router';
import { cache, client, SESSION_KEY } from '../api/client';

/** The printed link carries its token after `#`, which no server or log sees. It leaves the address bar at once. */
function takeFromHash(name: 'token' | 'signOn'): string | null {
  const value = new URLSearchParams(location.hash.slice(1)).get(name);
  if (value) history.replaceState(null, '', location.pathname + location.search);
  return value;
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

const SIGN_ON_PROBLEMS: Partial<Record<string, string>> = {
  noRole: 'None of your groups has a role in Leadline. Ask its admin for access.',
  refused: "The sign-in was cancelled or refused. Try again. If it keeps failing, Leadline's log has the cause.",
  expired: 'The sign-in took too long, or began at another address or in another browser. Try again.',
  unavailable: "Single sign-on is not available now. Leadline's log has the cause.",
} satisfies Record<SignOnProblem, string>;

/** A link that fails leads to the sign-in form, which says why. Someone who is signed in already stays so, and is told. */
export async function signInByLink(): Promise<void> {
  const problem = SIGN_ON_PROBLEMS[takeFromHash('signOn') ?? ''];
  if (typeof problem === 'string') cache.setQueryData(LINK_PROBLEM_KEY, problem);
  const token = takeFromHash('token');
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

/** Whether the user may change the project of the current page. */
export function useCanEdit(): boolean {
  const { id } = useParams();
  const { role, editable } = useSession().data ?? {};
  return role === 'admin' || (role === 'editor' && (editable?.includes(Number(id)) ?? true));
}

/** Nobody is shown a control that they cannot use. */
export function useIsAdmin(): boolean {
  return useSession().data?.role === 'admin';
}
