import {
  cronProblemOf,
  nextOccurrence,
  projectService,
  type BlueprintSettings,
  type Project,
} from '@leadline/contracts';
import { NativeSelect, SimpleGrid, Switch, Text, TextInput } from '@mantine/core';
import { DateTime } from 'luxon';
import type { ReactNode } from 'react';
import { client } from '../api/client';
import { errorAt } from '../forms/problems';
import { useDraft } from './draft';
import { FormSection } from './section';

const PRESETS = [
  { label: 'Every hour', value: '0 * * * *' },
  { label: 'Every 6 hours', value: '0 */6 * * *' },
  { label: 'Every day', value: '0 0 * * *' },
  { label: 'Every Monday', value: '0 0 * * 1' },
];

function nextSyncOf(cronConfig: string): string {
  const problem = cronProblemOf(cronConfig);
  const next = !problem && nextOccurrence(cronConfig, new Date());
  if (!next) return `This cannot be scheduled: ${problem}.`;
  return `Next sync: ${DateTime.fromJSDate(next).toLocaleString(DateTime.DATETIME_FULL, { locale: 'en' })}`;
}

export function ScheduleSection({ project: { blueprint } }: { project: Project }): ReactNode {
  const draft = useDraft<BlueprintSettings>(blueprint, (body) =>
    client.call(projectService, 'updateBlueprint', { id: blueprint.id, body }),
  );
  const { cronConfig, enable, isManual, skipOnFail, timeAfter } = draft.value;
  const errors = { cronConfig: errorAt(draft.error, 'cronConfig'), timeAfter: errorAt(draft.error, 'timeAfter') };
  const isScheduled = enable && !isManual;
  const isPreset = PRESETS.some(({ value }) => value === cronConfig);
  return (
    <FormSection
      id="schedule"
      title="Schedule"
      description="When Leadline fetches what is new, and how far back it looks."
      draft={draft}
      showsError={Boolean(errors.timeAfter ?? (isScheduled && errors.cronConfig))}
    >
      <Switch
        label="Sync on a schedule"
        description="When off, the project syncs only when you ask."
        checked={isScheduled}
        onChange={({ target }) => draft.edit({ enable: true, isManual: !target.checked })}
      />
      {isScheduled && (
        <div>
          <SimpleGrid cols={{ base: 1, xs: 2 }}>
            <NativeSelect
              label="How often"
              data={isPreset ? PRESETS : [...PRESETS, { label: 'Custom', value: cronConfig }]}
              value={cronConfig}
              onChange={(event) => draft.edit({ cronConfig: event.target.value })}
            />
            <TextInput
              label="Cron expression, in UTC"
              spellCheck={false}
              value={cronConfig}
              onChange={(event) => draft.edit({ cronConfig: event.target.value })}
              error={errors.cronConfig}
            />
          </SimpleGrid>
          <Text size="sm" c="dimmed" mt="xs">
            {nextSyncOf(cronConfig)}
          </Text>
        </div>
      )}
      <SimpleGrid cols={{ base: 1, xs: 2 }}>
        <TextInput
          type="date"
          label="Collect history from"
          description="Leave it empty to collect everything."
          value={timeAfter?.split('T')[0] ?? ''}
          onChange={(event) => draft.edit({ timeAfter: event.target.value || null })}
          error={errors.timeAfter}
        />
      </SimpleGrid>
      <Switch
        label="Continue after a failed task"
        description="A tool that is down then does not stop the others from syncing."
        checked={skipOnFail}
        onChange={({ target }) => draft.edit({ skipOnFail: target.checked })}
      />
    </FormSection>
  );
}
