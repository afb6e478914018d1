import { Failure, type Input, type MetricSetting, type ProjectApi as Api } from '@leadline/contracts';
import { Controller } from '@nestjs/common';
import { MessagePattern } from '@nestjs/microservices';
import type { ProjectSettings } from '../projects/project-edit';
import { ProjectEditor } from '../projects/project-editor';
import { Projects } from '../projects/projects';
import { settingsOf } from '../projects/views';

function settingOf({ name, metrics }: ProjectSettings, pluginName: string): MetricSetting {
  const setting = metrics.find((metric) => metric.pluginName === pluginName);
  if (!setting) throw new Failure('notFound', `The project "${name}" has no setting for ${pluginName}`);
  return setting;
}

function otherSettings({ metrics }: ProjectSettings, pluginName: string): MetricSetting[] {
  return metrics.filter((metric) => metric.pluginName !== pluginName);
}

@Controller()
export class MetricsController {
  constructor(
    private readonly projects: Projects,
    private readonly editor: ProjectEditor,
  ) {}

  @MessagePattern('listMetrics')
  async listMetrics(key: Input<Api['listMetrics']>): Promise<MetricSetting[]> {
    return settingsOf(await this.projects.repository.get(key)).metrics;
  }

  @MessagePattern('getMetric')
  async getMetric({ name, pluginName }: Input<Api['getMetric']>): Promise<MetricSetting> {
    return settingOf(settingsOf(await this.projects.repository.get({ name })), pluginName);
  }

  @MessagePattern('addMetric')
  async addMetric({ name, body }: Input<Api['addMetric']>): Promise<MetricSetting> {
    await this.editor.update({ name }, ({ metrics }) => {
      if (metrics.some(({ pluginName }) => pluginName === body.pluginName)) {
        throw new Failure('conflict', `pluginName: the project already has a setting for ${body.pluginName}`);
      }
      return { metrics: [...metrics, body] };
    });
    return body;
  }

  @MessagePattern('updateMetric')
  async updateMetric({ name, pluginName, body }: Input<Api['updateMetric']>): Promise<MetricSetting> {
    const updated = await this.editor.update({ name }, (project) => {
      const changed = { ...settingOf(project, pluginName), ...body, pluginName };
      return { metrics: [...otherSettings(project, pluginName), changed] };
    });
    return settingOf(settingsOf(updated), pluginName);
  }

  @MessagePattern('removeMetric')
  async removeMetric(key: Input<Api['removeMetric']>): Promise<MetricSetting> {
    const removed = await this.getMetric(key);
    await this.editor.update({ name: key.name }, (project) => ({ metrics: otherSettings(project, key.pluginName) }));
    return removed;
  }
}
