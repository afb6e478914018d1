import { ignoring, type ChildFetchers, type ToolClient } from '@leadline/plugin-sdk';
import { z } from 'zod';
import { FULL_PAGE } from '../api';
import {
  isMergeNote,
  isRemark,
  restCommit,
  restNote,
  type ListedMergeRequest,
  type MergeRequest,
  type Remark,
  type RestUser,
} from './schema';

const profile = z.object({ bot: z.boolean().default(false) });

/** Only a user's own record says whether it is a bot, so each is read once. */
function botCheck(api: ToolClient): (user: RestUser) => Promise<boolean> {
  const profiles = new Map<string, Promise<{ bot: boolean } | undefined>>();
  return async (user) => {
    if (!user) return false;
    const known =
      profiles.get(user.id) ??
      api.read(`/v4/users/${encodeURIComponent(user.id)}`, profile).catch(ignoring('notFound', 'permission'));
    profiles.set(user.id, known);
    return (await known)?.bot ?? false;
  };
}

/** `list` is the path of the project's merge requests. */
export function viaRest(api: ToolClient, list: string): ChildFetchers<ListedMergeRequest, MergeRequest>['rest'] {
  const isBot = botCheck(api);
  return async (listed) => {
    const path = `${list}/${encodeURIComponent(listed.iid)}`;
    const commits = await api.all(`${path}/commits`, restCommit, { query: FULL_PAGE });
    const notes = await api.all(`${path}/notes`, restNote, { query: { ...FULL_PAGE, sort: 'asc' } });
    const remarks: Remark[] = [];
    for (const { id, system, author, created_at: createdAt } of notes.filter(isRemark)) {
      const authorName = author?.username ?? null;
      remarks.push({ id, isVerdict: system, authorName, authorIsBot: await isBot(author), createdAt });
    }
    const mergeNotedAt = notes.find(isMergeNote)?.created_at;
    return { ...listed, authorIsBot: await isBot(listed.author), commits, remarks, mergeNotedAt };
  };
}
