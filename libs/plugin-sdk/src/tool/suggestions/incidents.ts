import {
  counted,
  distinct,
  groupBy,
  listed,
  readableDuration,
  type Confidence,
  type JsonObject,
} from '@leadline/contracts';
import { median } from 'simple-statistics';
import type { RuleProposal } from '../../source/suggestions/suggester';
import { MAX_OPTIONS } from './deployments';
import { anyOf, escapePattern, plainWordsOf } from './names';

const INCIDENT =
  /\b(incidents?|incidente|outages?|downtime|disruption|degradation|emergency|sto?e?rung|ausfall|panne|awaria)\b|^storing$|障害|故障|инцидент/;
const IN_PRODUCTION = /\b(prod|production|prd|live|site|service|system)\b/;
const BROKEN = /\b(down|broken|fire|fault|failure|problem|issue|bug|defect|error|alert|impact)s?\b/;
const SEVERE = /^sev(erity)?[-_ ]?[012]$/i;
/** Work that follows an incident, or is about incidents in general. */
const ABOUT_INCIDENTS =
  /\b(post ?mortem|post|review|retro|follow ?up|action|prevention|drill|test|not?|non|false|planned|management|response|rca|task|template|security|remediation|related|commander|runbook)s?\b/;
/** Work that is done on purpose, such as an emergency change or a zero-downtime migration. */
const INTENDED = /\b(change|release|request|scheduled|maintenance|zero|graceful|needs?|requires?|required)\b/;

export interface ObservedIssue {
  scopeId: string;
  type: string | null;
  labels: string[];
  isIncident: boolean;
  /** Null while it is open. */
  secondsToResolve: number | null;
}

export interface IssueNames {
  types: string[];
  labels: string[];
}

/** The rules to set, so that issues of these types and with these labels are incidents too. */
export type IncidentRuleWriter<Rules = JsonObject> = (names: IssueNames, current: Partial<Rules>) => JsonObject;

/** For a tool with the rule `issueTypeIncident`. */
export const incidentPatternOf: IncidentRuleWriter = ({ types, labels }, { issueTypeIncident }) => {
  const added = anyOf([...types, ...labels].map(escapePattern));
  if (typeof issueTypeIncident !== 'string' || issueTypeIncident === '') return { issueTypeIncident: added };
  return { issueTypeIncident: issueTypeIncident.endsWith(added) ? issueTypeIncident : `${issueTypeIncident}|${added}` };
};

interface Group {
  kind: 'type' | 'label';
  name: string;
  /** Those that are no incidents yet. */
  issues: ObservedIssue[];
}

export function confidenceOfIncident(name: string): Confidence {
  const words = plainWordsOf(name).join(' ');
  if (ABOUT_INCIDENTS.test(words) || INTENDED.test(words)) return 'unsure';
  if (INCIDENT.test(words)) return 'sure';
  return SEVERE.test(name) || (IN_PRODUCTION.test(words) && BROKEN.test(words)) ? 'likely' : 'unsure';
}

function groupsOf(issues: ObservedIssue[]): Group[] {
  const entries = issues.flatMap((issue) => [
    ...(issue.type === null ? [] : [{ kind: 'type' as const, name: issue.type, issue }]),
    ...distinct(issue.labels).map((name) => ({ kind: 'label' as const, name, issue })),
  ]);
  return [...groupBy(entries, valueOf).values()].flatMap(([first, ...others]) =>
    first ? { kind: first.kind, name: first.name, issues: [first, ...others].map(({ issue }) => issue) } : [],
  );
}

function valueOf({ kind, name }: Pick<Group, 'kind' | 'name'>): string {
  return `${kind}:${name}`;
}

function medianSeconds(issues: ObservedIssue[]): number {
  const times = issues.flatMap(({ secondsToResolve }) => secondsToResolve ?? []);
  return times.length > 0 ? median(times) : Number.MAX_VALUE;
}

function describe(issues: ObservedIssue[]): string {
  const seconds = medianSeconds(issues);
  const speed = seconds === Number.MAX_VALUE ? '' : `, usually resolved in ${readableDuration(seconds)}`;
  return `${counted(issues.length, 'issue')}${speed}`;
}

/**
 * `issues` are those of scopes without an incident rule, or whose rule finds none. With no incident in the whole project,
 * weaker names count too, and the last resort is a question.
 */
export function proposeIncidents(
  issues: ObservedIssue[],
  isNeeded: boolean,
  write: IncidentRuleWriter,
): RuleProposal[] {
  // Incidents are rare, and are resolved sooner than other work.
  const groups = groupsOf(issues.filter(({ isIncident }) => !isIncident))
    .map((group) => ({ ...group, seconds: medianSeconds(group.issues) }))
    .sort((a, b) => a.kind.length - b.kind.length || a.seconds - b.seconds || a.name.localeCompare(b.name));
  const withConfidence = (wanted: Confidence): Group[] =>
    groups.filter(({ name }) => confidenceOfIncident(name) === wanted);
  const confidence = (['sure', 'likely'] as const).find((wanted) => withConfidence(wanted).length > 0) ?? 'unsure';
  if (groups.length === 0 || (confidence !== 'sure' && !isNeeded)) return [];

  const selected = confidence === 'unsure' ? [] : withConfidence(confidence);
  const offered = distinct([...selected, ...groups]).slice(0, Math.max(MAX_OPTIONS, selected.length));
  const names = selected.map(({ kind, name }) => `${kind === 'type' ? 'of type' : 'labelled'} ${name}`);
  const effect = 'count as an incident, and fail the deployment before it.';
  return [
    {
      key: ['incidents', selected.map(valueOf).sort()],
      subject: 'incidents',
      confidence,
      title: selected.length > 0 ? `Issues ${listed(names)} look like your incidents` : 'Which issues are incidents?',
      evidence:
        selected.length > 0
          ? `${describe(distinct(selected.flatMap((group) => group.issues)))}. Once accepted, each will ${effect}`
          : `No type or label says so. Each issue with one that you tick will ${effect}`,
      options: offered.map((group) => ({
        value: valueOf(group),
        label: `${group.name} (${group.kind})`,
        detail: describe(group.issues),
        selected: selected.includes(group),
      })),
      changesFor(values) {
        const chosen = values ? groups.filter((group) => values.includes(valueOf(group))) : selected;
        const namesOf = (wanted: Group['kind']): string[] =>
          chosen.flatMap(({ kind, name }) => (kind === wanted ? name : []));
        const scopeIds = distinct(issues.map(({ scopeId }) => scopeId));
        return [
          { scopeIds, rulesFor: (current) => write({ types: namesOf('type'), labels: namesOf('label') }, current) },
        ];
      },
    },
  ];
}
