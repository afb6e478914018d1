/** Writes the rules under which the chosen jobs or environments, and no others, are production. */
import { distinct, groupBy, LIMITS, matcher, type JsonObject } from '@leadline/contracts';
import type { RuleChange } from '../../source/suggestions/suggester';
import { mayDeployToProduction, type JobRules } from '../rules/deployments';
import { anyOf, escapePattern, refKindOf, shapeOf } from './names';
import type { Series } from './series';

export type RuleWriter = (chosen: Series[], current: JobRules) => JsonObject;

function branchPatternOf(chosen: Series[]): string {
  const refs = distinct(chosen.flatMap(({ runs }) => runs.flatMap(({ branch }) => branch ?? [])));
  return anyOf(refs.map((ref) => (refKindOf(ref) === 'release branches' ? '(releases?|hotfix)[/-].+' : shapeOf(ref))));
}

/** A restriction that none of the chosen runs passes would leave the new rules without effect. */
function liftedRestrictions(chosen: Series[], current: JobRules): JsonObject {
  const runs = chosen.flatMap((series) => series.runs);
  const blocking = (['branchPattern', 'pipelinePattern'] as const).filter(
    (rule) =>
      current[rule] &&
      !runs.some(({ workflow, branch }) => mayDeployToProduction({ workflow, branch }, { [rule]: current[rule] })),
  );
  return Object.fromEntries(blocking.map((rule) => [rule, null]));
}

export const jobRulesOf: RuleWriter = (chosen, current) => {
  const names = chosen.map(({ name }) => name);
  const isSplit = (by: Series['splitBy']): boolean => chosen.some(({ splitBy }) => splitBy === by);
  const workflows = chosen.flatMap(({ runs }) => distinct(runs.map(({ workflow }) => workflow ?? '')));
  const parameter = chosen.find((series) => series.parameter)?.parameter;
  const hasBranchJobs = chosen.some(({ runs }) => runs[0]?.isBranchJob);
  const matchesAlready = names.every((name) => matcher(current.deploymentPattern)?.(name));
  // A pattern that matches a job's own name would make whole builds the deployments, and not their stages.
  const hidesStages = chosen.some(
    ({ runs }) => runs[0]?.within && matcher(current.deploymentPattern)?.(runs[0].within),
  );
  return {
    ...liftedRestrictions(chosen, current),
    ...(!(matchesAlready && !hidesStages) && { deploymentPattern: anyOf(names.map(escapePattern)) }),
    productionPattern: anyOf(
      chosen.map((series) => escapePattern(series.parameter?.value ?? series.name)),
      hasBranchJobs ? '(/|$)' : '$',
    ),
    ...(parameter && { environmentParameter: parameter.name }),
    ...(chosen.some(({ label, name, runs }) => label.startsWith(`${name} in ${runs[0]?.workflow ?? ''}`)) && {
      pipelinePattern: anyOf(workflows.map(escapePattern)),
    }),
    ...(isSplit('branch') && { branchPattern: branchPatternOf(chosen) }),
  };
};

export const environmentRulesOf: RuleWriter = (chosen, current) => ({
  ...liftedRestrictions(chosen, current),
  envNamePattern: anyOf(chosen.map(({ name }) => escapePattern(name))),
});

/** Scopes share their rules, unless those would count what one of them leaves out, or a pattern gets too long. */
export function changesOf(chosen: Series[], all: Series[], write: RuleWriter): RuleChange[] {
  const byScope = groupBy(chosen, ({ scopeId }) => scopeId);
  const isChosen = new Set(chosen);
  const leftOut = groupBy(
    all.filter((series) => !isChosen.has(series)),
    ({ scopeId }) => scopeId,
  );
  const changesFor = (scopeIds: string[]): RuleChange[] => {
    const own = scopeIds.flatMap((scopeId) => byScope.get(scopeId) ?? []);
    const shared = write(own, {});
    const names = new Set(own.map(({ name }) => name));
    const values = new Set(own.map(({ parameter }) => parameter?.value));
    const wouldCount = ({ name, parameter, runs }: Series): boolean =>
      names.has(name) &&
      values.has(parameter?.value) &&
      runs.some(({ workflow, branch }) => mayDeployToProduction({ workflow, branch }, shared));
    const canShare =
      distinct(own.map(({ parameter }) => parameter?.name)).length === 1 &&
      !scopeIds.some((scopeId) => leftOut.get(scopeId)?.some(wouldCount)) &&
      Object.values(shared).every((rule) => String(rule).length <= LIMITS.patternLength);
    if (canShare || scopeIds.length === 1) return [{ scopeIds, rulesFor: (current) => write(own, current) }];
    const half = Math.ceil(scopeIds.length / 2);
    return [...changesFor(scopeIds.slice(0, half)), ...changesFor(scopeIds.slice(half))];
  };
  return byScope.size > 0 ? changesFor([...byScope.keys()]) : [];
}
