import {
  counted,
  Failure,
  METRIC_NAMES,
  type Caveat,
  type CaveatCode,
  type MetricName,
  type PipelineSummary,
  type ProjectState,
} from '@leadline/contracts';
import type { Notice } from '@leadline/lake';
import type { Evidence } from '../results/result';
import { inputsDigest, settingsOf } from '../settings';
import type { Gaps } from './gaps';
import type { Span } from './window';

/** What the project and its sources are like now, which may not be what the results were calculated from. */
export interface CurrentState {
  /** See `inputsDigest`. Null if the settings are not valid, so that no result can be of them. */
  inputs: string | null;
  data: ProjectState['data'];
  lastSync: PipelineSummary | undefined;
  notices: Notice[];
}

/** `notices` may include those of other projects' scopes. */
export function currentStateOf(
  { metrics, scopes, data }: ProjectState,
  lastSync: CurrentState['lastSync'],
  notices: Notice[],
): CurrentState {
  const scopeIds = new Set(scopes.map(({ rowId }) => rowId));
  return {
    inputs: inputsOf(metrics, scopes),
    data,
    lastSync,
    notices: notices.filter(({ scopeId }) => scopeIds.has(scopeId)),
  };
}

// One project's settings must not fail the overview of all.
function inputsOf(metrics: ProjectState['metrics'], scopes: ProjectState['scopes']): CurrentState['inputs'] {
  try {
    return inputsDigest(settingsOf(metrics), scopes);
  } catch (error) {
    if (error instanceof Failure) return null;
    throw error;
  }
}

const METRICS: Record<CaveatCode, MetricName[]> = {
  staleData: METRIC_NAMES,
  incompleteHistory: METRIC_NAMES,
  releaseTags: ['deploymentFrequency'],
  untracedDeployments: ['leadTime'],
  unshippedChanges: ['leadTime'],
  noIncidentSource: ['changeFailureRate', 'recoveryTime'],
  untracedIncidents: ['changeFailureRate', 'recoveryTime'],
  possibleFailures: ['changeFailureRate', 'reworkRate'],
};

const ITEMS_SHOWN = 3;
/** A recalculation usually follows new data within a second, which is no reason to warn. */
const RECALCULATION_MS = 5000;

type Sentence = string | false;

export function caveatsOf(window: Span, evidence: Evidence, gaps: Gaps, current: CurrentState): Caveat[] {
  const noticesOf = (code: Notice['code']): Sentence[] => noticeTexts(current.notices, code, window);
  const { deployments, untracedDeployments: untraced, untracedIncidents, possibleFailures } = gaps;
  const sentences: Record<CaveatCode, Sentence[]> = {
    staleData: [...whyStale(evidence, gaps, current), ...noticesOf('staleData')],
    incompleteHistory: noticesOf('incompleteHistory'),
    releaseTags: noticesOf('releaseTags'),
    untracedDeployments: [
      untraced > 0 &&
        `${untraced.toLocaleString('en')} of ${counted(deployments, 'deployment')} ${untraced === 1 ? 'names' : 'name'} no commit of the project, so that work is missing or counted with a later deployment.`,
    ],
    unshippedChanges: unshippedSentences(gaps),
    noIncidentSource: [
      !evidence.hasBoards &&
        'The project has no source of incidents, so only failures that led to a rollback, a revert or a hotfix are seen.',
    ],
    untracedIncidents: [
      untracedIncidents > 0 &&
        `${counted(untracedIncidents, 'incident')} named a cause that is no production deployment or shipped commit of the project, and failed no deployment.`,
    ],
    possibleFailures: [
      possibleFailures > 0 &&
        `${counted(possibleFailures, 'revert')} could not be traced to an earlier change, so more deployments may have failed.`,
    ],
  };
  return (Object.keys(METRICS) as CaveatCode[]).flatMap((code) => {
    const text = sentences[code].filter(Boolean).join(' ');
    return text ? METRICS[code].map((metric) => ({ metric, code, text })) : [];
  });
}

export function unshippedSentences({ unshippedChanges: count, undeployedRepositories: names }: Gaps): string[] {
  const more = names.length > ITEMS_SHOWN ? ` and ${(names.length - ITEMS_SHOWN).toLocaleString('en')} more` : '';
  const repositories = `${names.slice(0, ITEMS_SHOWN).join(', ')}${more}`;
  const sentences: Sentence[] = [
    count > 0 &&
      `${counted(count, 'change')} ${count === 1 ? 'has' : 'have'} not shipped although other work has, and ${count === 1 ? 'is' : 'are'} missing from the lead time.`,
    names.length === 1 && `The repository ${repositories} is never deployed.`,
    names.length > 1 && `The repositories ${repositories} are never deployed.`,
  ];
  return sentences.filter((sentence) => sentence !== false);
}

function whyStale(
  { inputs, dataRevision = 0, hasUnreadManifests = false }: Evidence,
  { pendingSince }: Gaps,
  current: CurrentState,
): Sentence[] {
  const status = current.lastSync?.status;
  const { revision = 0, changedAt = '' } = current.data ?? {};
  return [
    status === 'TASK_FAILED' && 'The last sync failed, so recent work may be missing.',
    status === 'TASK_PARTIAL' && 'The last sync was partial, so recent work may be missing.',
    status === 'TASK_CANCELLED' && 'The last sync was cancelled, so recent work may be missing.',
    inputs !== current.inputs && "The project's scopes or rules have changed since these numbers were calculated.",
    dataRevision < revision &&
      Date.now() - Date.parse(changedAt) > RECALCULATION_MS &&
      'Newer data has come in, and these numbers do not include it yet.',
    !!pendingSince && Date.now() - pendingSince.getTime() > RECALCULATION_MS && 'A correction is not included yet.',
    hasUnreadManifests && 'The manifests of some deployments have not been read yet. Sync the project.',
  ];
}

function noticeTexts(notices: Notice[], code: Notice['code'], { from }: Span): Sentence[] {
  const texts = notices
    .filter((notice) => notice.code === code && (notice.untilDate === null || notice.untilDate > from))
    .map(({ text }) => text);
  const more = texts.length - ITEMS_SHOWN;
  return [...texts.slice(0, ITEMS_SHOWN), more > 0 && `The same goes for ${counted(more, 'more scope')}.`];
}
