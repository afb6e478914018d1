import {
  counted,
  METRIC_NAMES,
  METRIC_WORDS,
  verdictOf,
  type MetricChange,
  type MetricName,
} from '@leadline/contracts';
import type { Digest, Notification, SyncNotification } from '../notification';

/** Escaping makes a text up to five times as long, and Slack refuses a section of more than 3,000 characters. */
const MAX_QUOTED_LENGTH = 500;
const MAX_CONNECTIONS_SHOWN = 5;

/** Writes users' text. */
type Quote = (text: string) => string;

function escaped(text: string): string {
  const line = text.replace(/[\p{Cc}\p{Zl}\p{Zp}]+/gu, ' ');
  const short = line.length > MAX_QUOTED_LENGTH ? `${line.slice(0, MAX_QUOTED_LENGTH).toWellFormed()}…` : line;
  return short.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
}

function codeSpan(text: string): string {
  return `\`${escaped(text).replaceAll('`', "'")}\``;
}

/**
 * Slack shows the blocks, whose plain text it does not interpret. Its push notifications and compatible tools show
 * `text` as Markdown, where only a code span keeps `@channel` and a URL from taking effect.
 */
export function slackMessageOf(notification: Notification): object {
  const { url, type } = notification;
  const paragraphs = (quote: Quote): string[] =>
    notification.type === 'digest' ? digestParagraphs(notification, quote) : syncParagraphs(notification, quote);
  const link = url ? [`<${url}|${type === 'digest' ? 'Open the projects' : 'Open the run'}>`] : [];
  const sections = [
    ...paragraphs(escaped).map((text) => ({ type: 'plain_text', text, emoji: false })),
    ...link.map((text) => ({ type: 'mrkdwn', text })),
  ];
  return {
    text: [...paragraphs(codeSpan), ...link].join('\n\n'),
    blocks: sections.map((text) => ({ type: 'section', text })),
    unfurl_links: false,
    unfurl_media: false,
  };
}

function syncParagraphs({ type, project, status, message, connections }: SyncNotification, quote: Quote): string[] {
  if (type === 'sync.recovered') return [`The sync of ${quote(project)} works again.`];
  const causes = connections
    .slice(0, MAX_CONNECTIONS_SHOWN)
    .flatMap(({ pluginName, connectionId, name, message: cause }) => [
      `Connection ${quote(name ?? String(connectionId))} (${quote(pluginName)}):`,
      quote(cause || 'No cause was given'),
    ]);
  const more = connections.length - MAX_CONNECTIONS_SHOWN;
  return [
    `The sync of ${quote(project)} ${status === 'TASK_PARTIAL' ? 'partly failed' : 'failed'}.`,
    ...(causes.length > 0 ? causes : [quote(message)]),
    ...(more > 0 ? [`And ${counted(more, 'more connection')}.`] : []),
  ];
}

function digestParagraphs({ from, to, part, parts, projects }: Digest, quote: Quote): string[] {
  const period = `${from.slice(0, 10)} to ${to.slice(0, 10)}`;
  return [
    `DORA metrics, ${period}, against the week before${parts > 1 ? ` (${part} of ${parts})` : ''}`,
    ...projects.map(({ name, metrics, syncFailed }) =>
      [
        `Project ${quote(name)}${syncFailed ? ' (its last sync failed)' : ''}`,
        ...METRIC_NAMES.map((metric) => `• ${METRIC_WORDS[metric].title}: ${changeText(metric, metrics[metric])}`),
      ].join('\n'),
    ),
  ];
}

function changeText(metric: MetricName, { value, previous }: MetricChange): string {
  const { format } = METRIC_WORDS[metric];
  const now = value === null ? 'unknown' : format(value);
  if (previous === null) return now;
  const verdict = verdictOf(metric, value, previous);
  return verdict === 'same' ? `${now} (no change)` : `${now} (${verdict ? `${verdict}, ` : ''}was ${format(previous)})`;
}
