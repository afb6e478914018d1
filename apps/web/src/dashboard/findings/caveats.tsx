import {
  CONTROLS,
  counted,
  footnotesOf,
  headlinesOf,
  type Caveat,
  type CaveatCode,
  type Control,
  type DoraReport,
  type PluginInfo,
  type Project,
} from '@leadline/contracts';
import { Anchor, Card, Group, Popover, Stack, Text, ThemeIcon, Title } from '@mantine/core';
import { TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import { useProject } from '../../project/project';
import { labelsOf } from '../../ui/labels';
import { usePlugins } from '../../ui/wording';
import { Controls, FindingText } from './finding';

const ID = 'caveats';

const LABELS: Record<CaveatCode, string> = {
  noIncidentSource: 'No source of incidents',
  untracedDeployments: 'Untraced deployments',
  untracedIncidents: 'Untraced incidents',
  unshippedChanges: 'Changes that never shipped',
  possibleFailures: 'Possible failures',
  staleData: 'May be out of date',
  incompleteHistory: 'Incomplete history',
  releaseTags: 'Release tags were assumed',
};

/** The other caveats are facts about the records, which no setting changes. */
function controlsOf(code: CaveatCode, { blueprint }: Project, plugins: PluginInfo[]): Control[] {
  if (code === 'staleData') return [CONTROLS.sync];
  if (['noIncidentSource', 'untracedDeployments', 'unshippedChanges'].includes(code)) return [CONTROLS.scopes];
  const rule = 'releasePattern';
  const connections = code === 'releaseTags' ? blueprint.connections : [];
  return connections.flatMap(({ pluginName, connectionId, scopes: [first] }) =>
    first && labelsOf(plugins.filter(({ plugin }) => plugin === pluginName)).has(rule)
      ? { kind: 'rule', pluginName, connectionId, scopeId: first.scopeId, rule }
      : [],
  );
}

function WithWarningIcon({ children }: { children: ReactNode }): ReactNode {
  return (
    <Group gap={6} wrap="nowrap" mt={6}>
      <ThemeIcon variant="light" color="yellow" size={18} radius="xl">
        <TriangleAlert size={12} />
      </ThemeIcon>
      {children}
    </Group>
  );
}

const LINK = { component: 'button', size: 'xs', c: 'inherit', ta: 'start', underline: 'always' } as const;

function Explanation({ code, text, tz }: Omit<Caveat, 'metric'> & { tz: string }): ReactNode {
  return (
    <Text size="sm">
      <b>{LABELS[code]}: </b>
      <FindingText text={text} tz={tz} />
    </Text>
  );
}

/** For pages with no room for the caveats' texts: a link that opens them. `title` is the metric's. */
export function CaveatPopover({ title, caveats, tz }: { title: string; caveats: Caveat[]; tz: string }): ReactNode {
  if (caveats.length === 0) return null;
  const label = counted(caveats.length, 'caveat');
  return (
    <WithWarningIcon>
      <Popover width={320} position="bottom-start" shadow="md" withArrow trapFocus returnFocus>
        <Popover.Target>
          <Anchor {...LINK} c="dimmed" aria-label={`${label} on ${title.toLowerCase()}`}>
            {label}
          </Anchor>
        </Popover.Target>
        <Popover.Dropdown>
          {/* With the focus on the text, a screen reader reads it out. */}
          <Stack gap="xs" tabIndex={0} style={{ overflowWrap: 'anywhere', outline: 'none' }}>
            {caveats.map(({ code, text }) => (
              <Explanation key={code} code={code} text={text} tz={tz} />
            ))}
          </Stack>
        </Popover.Dropdown>
      </Popover>
    </WithWarningIcon>
  );
}

/** Short labels beside a metric, which link to the full texts. */
export function CaveatLinks({ caveats }: { caveats: Caveat[] }): ReactNode {
  const show = (): void => document.getElementById(ID)?.focus();
  return [...new Set(caveats.map(({ code }) => code))].map((code) => (
    <WithWarningIcon key={code}>
      <Anchor {...LINK} onClick={show}>
        {LABELS[code]}
      </Anchor>
    </WithWarningIcon>
  ));
}

export function Caveats({ report }: { report: DoraReport }): ReactNode {
  const [project, plugins] = [useProject(), usePlugins()];
  const footnotes = footnotesOf(report.caveats);
  if (footnotes.length === 0) return null;
  const headlines = headlinesOf(report);
  return (
    <Card component="section" aria-label="Caveats" id={ID} tabIndex={-1}>
      <Title order={2} mb="sm">
        Caveats
      </Title>
      <Stack component="ul" gap="sm" p={0} m={0} style={{ overflowWrap: 'anywhere', listStyle: 'none' }}>
        {footnotes.map(({ code, text, metrics }) => {
          const titles = headlines.filter(({ metric }) => metrics.includes(metric)).map(({ title }) => title);
          return (
            <li key={text}>
              <Explanation code={code} text={text} tz={report.window.tz} />
              <Text size="xs" c="dimmed">
                {titles.length === headlines.length ? 'All five numbers' : titles.join(', ')}
              </Text>
              <Controls controls={controlsOf(code, project, plugins)} />
            </li>
          );
        })}
      </Stack>
    </Card>
  );
}
