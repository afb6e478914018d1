import { pathOf, projectService, type Control } from '@leadline/contracts';
import { Button, Code, Group } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { client, refetchAll } from '../../api/client';
import { projectPath, useProject } from '../../project/project';
import { useIsAdmin } from '../../session/session';
import { labelsOf } from '../../ui/labels';
import { notifyError } from '../../ui/problem';
import { usePlugins, useUiWords } from '../../ui/wording';
import { withLocalTimes } from '../view/times';

/** A text from the server in the UI's words, with what stands between backticks as code, and times in the given zone. */
export function FindingText({ text, tz }: { text: string; tz: string }): ReactNode {
  return useUiWords()(text)
    .split(/`([^`]*)`/)
    .map((part, index) => (index % 2 ? <Code key={index}>{part}</Code> : withLocalTimes(part, tz)));
}

const BUTTON = { variant: 'light', size: 'compact-sm' } as const;
const SECTIONS = { scopes: 'Change the scopes', schedule: 'Change the schedule', metrics: 'Change the metrics' };

function SyncControl(): ReactNode {
  const { id } = useProject().blueprint;
  const sync = useMutation({
    mutationFn: () => client.call(projectService, 'triggerBlueprint', { id }),
    onSuccess: refetchAll,
    onError: notifyError('The sync did not start'),
  });
  return (
    <Button {...BUTTON} loading={sync.isPending} onClick={() => sync.mutate()}>
      Sync the project
    </Button>
  );
}

function ControlButton({ control }: { control: Control }): ReactNode {
  const { id } = useProject().blueprint;
  const plugins = usePlugins();
  const link = (to: string, label: string): ReactNode => (
    <Button {...BUTTON} component={Link} to={to}>
      {label}
    </Button>
  );
  if (control.kind === 'sync') return <SyncControl />;
  if (control.kind === 'run') return link(projectPath(id, `runs/${control.id}`), 'Open the run');
  if (!('pluginName' in control)) return link(`${projectPath(id, 'settings')}#${control.kind}`, SECTIONS[control.kind]);
  const page = `/connections/${control.pluginName}/${control.connectionId}`;
  const plugin = plugins.filter((candidate) => candidate.plugin === control.pluginName);
  const title = plugin[0]?.title ?? control.pluginName;
  if (control.kind === 'connection') return link(page, `Open the ${title} connection`);
  const label = labelsOf(plugin).get(control.rule);
  const to = pathOf(page, { rules: control.rule, scope: control.scopeId });
  return link(to, label ? `Set “${label}” for ${title}` : `Change the rules for ${title}`);
}

/** Leads to the places where a finding is fixed. A viewer can only look at a run. */
export function Controls({ controls }: { controls: Control[] }): ReactNode {
  const isAdmin = useIsAdmin();
  const usable = controls.filter(({ kind }) => isAdmin || kind === 'run');
  if (usable.length === 0) return null;
  return (
    <Group gap="xs" mt={4}>
      {usable.map((control) => (
        <ControlButton key={JSON.stringify(control)} control={control} />
      ))}
    </Group>
  );
}
