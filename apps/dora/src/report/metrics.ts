import type { DoraBucket, DoraMetrics, MetricName } from '@leadline/contracts';
import { failureRateBand, frequencyBand, leadTimeBand, observedPart, recoveryBand } from './bands';
import type { Figures } from './figures';
import type { Calendar, Period } from './periods';
import {
  whyNoDeployments,
  whyNoFailureRate,
  whyNoLeadTime,
  whyNoRecoveryTime,
  whyNoReworkRate,
  whyNoStages,
  type MetricInputs,
} from './reasons';
import { weeksOf, type Span, type Window } from './window';

const UNKNOWN_TIMES = { p50Seconds: null, p90Seconds: null, band: null };

export function metricsOf(
  window: Window,
  inputs: MetricInputs,
  now: Date,
  calendar?: Calendar,
): Omit<DoraMetrics, 'window'> {
  const { changes, leadTime, stages, failed, recovered, untimed, recovery, rework, evidence } = inputs;
  const failureRate = failureRateOf(inputs);
  return {
    deploymentFrequency: frequencyOf(window, inputs, now, calendar),
    leadTime: {
      changes,
      ...(leadTime ? { ...leadTime, band: leadTimeBand(leadTime.p50Seconds) } : UNKNOWN_TIMES),
      reason: whyNoLeadTime(inputs),
      stages,
      stagesReason: whyNoStages(inputs),
    },
    changeFailureRate: {
      failedDeployments: failed,
      rate: failureRate,
      // Without incidents, finding no failure says little.
      band: failureRate === null || (failed === 0 && !evidence?.hasBoards) ? null : failureRateBand(failureRate),
      reason: whyNoFailureRate(inputs),
    },
    recoveryTime: {
      recovered,
      untimed,
      open: failed - recovered - untimed,
      ...(recovery ? { ...recovery, band: recoveryBand(recovery.p50Seconds) } : UNKNOWN_TIMES),
      reason: whyNoRecoveryTime(inputs),
    },
    reworkRate: { reworkDeployments: rework, rate: reworkRateOf(inputs), reason: whyNoReworkRate(inputs) },
  };
}

export type Values = Record<MetricName, number | null>;

/** The one number that stands for each metric. */
export function valuesOf(span: Span, inputs: MetricInputs): Values {
  return {
    deploymentFrequency: perWeekOf(span, inputs),
    leadTime: inputs.leadTime?.p50Seconds ?? null,
    changeFailureRate: failureRateOf(inputs),
    recoveryTime: inputs.recovery?.p50Seconds ?? null,
    reworkRate: reworkRateOf(inputs),
  };
}

/** One point of the series. Whether its rates are known also depends on the whole window. */
export function bucketOf(period: Period & Figures, whole: MetricInputs): DoraBucket {
  const inputs = { ...whole, ...period };
  return {
    date: period.date,
    from: period.from.toISOString(),
    to: period.to.toISOString(),
    deployments: period.deployments,
    deploymentDays: period.days.length,
    changes: period.changes,
    leadTimeP50Seconds: period.leadTime?.p50Seconds ?? null,
    stages: period.stages,
    failedDeployments: period.failed,
    changeFailureRate: failureRateOf(inputs),
    recoveryP50Seconds: period.recovery?.p50Seconds ?? null,
    reworkDeployments: period.rework,
    reworkRate: reworkRateOf(inputs),
  };
}

function frequencyOf(
  window: Window,
  inputs: MetricInputs,
  now: Date,
  calendar?: Calendar,
): DoraMetrics['deploymentFrequency'] {
  const { deployments, days, firstDeployedAt } = inputs;
  const band =
    firstDeployedAt && deployments > 0
      ? frequencyBand(days, observedPart(window, firstDeployedAt, now), calendar)
      : null;
  return {
    deployments,
    deploymentDays: days.length,
    perWeek: perWeekOf(window, inputs),
    band,
    reason: band ? null : (whyNoDeployments(inputs) ?? 'A band needs at least a week of history in the window.'),
  };
}

/** Zero is true only of a project that is known to deploy. */
function perWeekOf(span: Span, { deployments, lastDeployedAt }: MetricInputs): number | null {
  return lastDeployedAt ? deployments / weeksOf(span) : null;
}

function failureRateOf(inputs: MetricInputs): number | null {
  return whyNoFailureRate(inputs) ? null : inputs.failed / inputs.deployments;
}

function reworkRateOf(inputs: MetricInputs): number | null {
  return whyNoReworkRate(inputs) ? null : inputs.rework / inputs.deployments;
}
