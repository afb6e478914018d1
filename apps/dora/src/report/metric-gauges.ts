import { allProjectOverviews, doraService, METRIC_NAMES, type MetricName } from '@leadline/contracts';
import { Bus, ProjectGauges, type ProjectGauge } from '@leadline/messaging';
import { Injectable } from '@nestjs/common';

const GAUGES: Record<MetricName, { name: string; help: string }> = {
  deploymentFrequency: { name: 'deployments_per_week', help: 'Deployments a week over the last 90 days' },
  leadTime: { name: 'lead_time_seconds', help: 'Median lead time over the last 90 days' },
  changeFailureRate: { name: 'change_failure_ratio', help: 'Change failure rate over the last 90 days' },
  recoveryTime: { name: 'recovery_time_seconds', help: 'Median recovery time over the last 90 days' },
  reworkRate: { name: 'rework_ratio', help: 'Rework rate over the last 90 days' },
};

/** The numbers of the overview's default window. */
@Injectable()
export class MetricGauges extends ProjectGauges {
  protected readonly maxAgeMs = 60_000;

  constructor(private readonly bus: Bus) {
    super();
  }

  protected async read(): Promise<ProjectGauge[]> {
    const projects = await allProjectOverviews((paging) => this.bus.call(doraService, 'getOverview', paging));
    return METRIC_NAMES.map((metric) => ({
      ...GAUGES[metric],
      values: projects.map(({ name, change }) => [name, change[metric].value]),
    }));
  }
}
