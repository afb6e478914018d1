import type { Issue } from '../../company/model';
import type { TeamHistory, Ticket } from '../history/model';
import type { Tools } from '../teams';
import type { NextId } from './runs';

const TYPES = { story: 'Story', bug: 'Bug', incident: 'Incident' };
const SERVICE_TYPES = { story: '[System] Service request', bug: '[System] Problem', incident: '[System] Incident' };

/** Jira and GitHub tell tickets apart by type, and GitLab by label. */
function classificationOf(
  { kind, subject }: Ticket,
  tools: Tools,
): Pick<Issue, 'type' | 'labels' | 'components' | 'priority'> {
  const inJira = { labels: [], components: [subject], priority: kind === 'story' ? 'Medium' : 'High' };
  if (tools.issues === 'jiraBoard') return { ...inJira, type: TYPES[kind] };
  if (tools.issues === 'jiraServiceProject') return { ...inJira, type: SERVICE_TYPES[kind] };
  const classification =
    tools.code === 'github' ? { type: TYPES[kind], labels: [subject] } : { type: 'Issue', labels: [kind, subject] };
  return { ...classification, components: [], priority: null };
}

export function issuesOf({ team: { tools }, tickets, changes }: TeamHistory, nextId: NextId): Issue[] {
  // On GitHub, no issue has a pull request's number.
  const firstNumber = tools.code === 'github' && tools.issues === 'forge' ? changes.length + 1 : 1;
  return tickets.map((ticket, index) => {
    const { kind, title, openedAt, resolvedAt } = ticket;
    const unresolved = kind === 'story' ? 'open' : 'inProgress';
    return {
      id: nextId(),
      number: firstNumber + index,
      title,
      ...classificationOf(ticket, tools),
      status: resolvedAt === null ? unresolved : 'done',
      createdAt: new Date(openedAt),
      updatedAt: new Date(resolvedAt ?? openedAt),
      resolvedAt: resolvedAt === null ? null : new Date(resolvedAt),
    };
  });
}
