import type { DaysOf } from './days';
import { detailsOf, figuresOf, type Details, type Figures } from './figures';
import type { Timeline } from './timeline';
import type { Span } from './window';

/** All that decides whether a number can be known. */
export interface MetricInputs extends Figures, Details {
  isEnabled: boolean;
}

export function inputsOf(timeline: Timeline, span: Span, isEnabled: boolean, daysOf?: DaysOf): MetricInputs {
  return Object.assign(figuresOf(timeline, span, daysOf), detailsOf(timeline, span), { isEnabled });
}

// Each function below says why its number is unknown, or gives null where it is known.

export function whyNoDeployments(inputs: MetricInputs): string | null {
  const { isEnabled, evidence, deployments, firstDeployedAt, lastDeployedAt } = inputs;
  if (!isEnabled) return 'The dora metric is not enabled on this project.';
  if (!evidence) return 'The metrics have not been computed yet. Sync the project.';
  if (deployments > 0) return null;
  if (lastDeployedAt) return `No deployments in this window. The last one was at ${lastDeployedAt.toISOString()}.`;
  if (firstDeployedAt) return `No deployments in this window. The first one was at ${firstDeployedAt.toISOString()}.`;
  return evidence.hasCicdScopes
    ? "No deployments to production have been found in the project's CI/CD scopes."
    : 'No deployments, because the project has no CI/CD scope.';
}

export function whyNoLeadTime(inputs: MetricInputs): string | null {
  const { evidence, changes, deployments, baselines } = inputs;
  if (changes > 0) return null;
  if (deployments === 0) return whyNoDeployments(inputs);
  if (!evidence?.hasRepositories)
    return 'The project has no repository with commits, so what its deployments shipped is unknown.';
  return baselines === deployments
    ? "This window holds only the baseline: what a repository's first deployment holds may have shipped long before."
    : "The deployments in this window shipped no change that counts from the project's repositories.";
}

export function whyNoStages(inputs: MetricInputs): string | null {
  if (inputs.stages) return null;
  return whyNoLeadTime(inputs) ?? 'The changes are commits, and only pull requests have stages.';
}

export function whyNoFailureRate(inputs: MetricInputs): string | null {
  const { evidence, deployments, failed } = inputs;
  if (!evidence || deployments === 0) return whyNoDeployments(inputs);
  const { failureSignals, hasBoards, hasRepositories } = evidence;
  if (failed > 0 || failureSignals.some((signal) => (signal === 'incidents' ? hasBoards : hasRepositories)))
    return null;
  return failureSignals.length === 0
    ? 'Every failure signal is switched off.'
    : `No scope of the project can show a failure by ${failureSignals.join(', ')}. Incidents need a board; the other signals need a repository.`;
}

export function whyNoRecoveryTime(inputs: MetricInputs): string | null {
  if (inputs.recovered > 0) return null;
  if (inputs.untimed > 0)
    return 'An incident is done without a resolution date, or a correction gives no end, so the recovery time is unknown.';
  if (inputs.failed > 0) return 'No failed deployment of this window has recovered yet.';
  return whyNoFailureRate(inputs) ?? 'No deployment failed in this window.';
}

export function whyNoReworkRate(inputs: MetricInputs): string | null {
  if (inputs.deployments === 0) return whyNoDeployments(inputs);
  if (inputs.rework > 0 || inputs.evidence?.hasRepositories) return null;
  return 'The project has no repository with commits, so rollbacks, reverts and hotfixes cannot be seen.';
}
