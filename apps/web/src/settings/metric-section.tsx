import { projectService, type JsonObject, type Project } from '@leadline/contracts';
import { Switch } from '@mantine/core';
import type { ReactNode } from 'react';
import { client } from '../api/client';
import { fieldsOf } from '../forms/fields';
import { problemsAt, problemsBelow } from '../forms/problems';
import { SchemaForm } from '../forms/schema-form';
import { useDraft } from './draft';
import { FormSection } from './section';

interface Props {
  id: string | undefined;
  project: Project;
  pluginName: string;
  title: string;
  /** The JSON Schema in the plugin's manifest. */
  schema: JsonObject;
}

export function MetricSection({ id, project: { name, metrics }, pluginName, title, schema }: Props): ReactNode {
  const setting = metrics.find((metric) => metric.pluginName === pluginName);
  const stored = { enable: setting?.enable ?? false, pluginOption: setting?.pluginOption ?? {} };
  const draft = useDraft(stored, (body) =>
    setting
      ? client.call(projectService, 'updateMetric', { name, pluginName, body })
      : client.call(projectService, 'addMetric', { name, body: { pluginName, ...stored, ...body } }),
  );
  const { enable, pluginOption } = draft.value;
  const errors = problemsAt(draft.error, `${pluginName}.pluginOption`);
  return (
    <FormSection
      id={id}
      title={title}
      description="A change is applied to what is already collected, with no sync."
      draft={draft}
      showsError={enable && fieldsOf(schema).some(({ key }) => problemsBelow(errors, key).length > 0)}
    >
      <Switch
        label="Calculate for this project"
        checked={enable}
        onChange={({ target }) => draft.edit({ enable: target.checked })}
      />
      {enable && (
        <SchemaForm
          schema={schema}
          value={pluginOption}
          onChange={(changed) => draft.edit({ pluginOption: changed })}
          errors={errors}
        />
      )}
    </FormSection>
  );
}
