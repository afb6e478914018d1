export { currentProject, CurrentProjects } from './metric/current-project';
export { fingerprint } from './metric/fingerprint';
export { defineMetric, type ReadinessChecker } from './metric/define-metric';
export { checkRequirement, NO_SCOPE } from './metric/requirements';
export { definePlugin } from './plugin';
export { withSharedRules } from './rules-version';
export { connectionApiOf, type ConnectionView } from './source/api';
export { secretsOfHeaders, secretsOfProxy, spellingsOf } from './source/connections/hiding';
export { endpointField, hasCredentials, proxyField, secret } from './source/connections/secrets';
export { loadScope } from './source/conversions/source-tasks';
export { BaseConnection } from './source/entities';
export { ConnectionStore, requireUnused } from './source/connections/connection-store';
export { defineSource } from './source/define-source';
export { withoutBlanks } from './source/forms';
export { effectiveEntities, tablesFor, type PlannedScope, type ResolvedScope, type SourceModel } from './source/model';
export { refdiffRule, refdiffStage } from './source/planning/repository-plan';
export { Connections } from './source/connections/connections';
export { ScopeResolver } from './source/conversions/scope-resolver';
export { Scopes } from './source/scopes/scopes';
export {
  isSameRepository,
  type FoundRepository,
  type RuleProposal,
  type Suggester,
} from './source/suggestions/suggester';
export { suggestionId } from './source/suggestions/suggestions.controller';
export { forEachPaced, mapPaced } from '@leadline/lake';
export { Postponed } from './tasks/ending';
export { defineTasks, type Subtask, type TaskContext, type Tasks } from './tasks/tasks';
export * from './tool/deprecated';
export { defineTool } from './tool/define-tool';
export { cloneUrl, forgeRules, jobRules, toolConnection, toolId, type ForgeRules } from './tool/fields';
export { Children, type ChildFetchers } from './tool/collections/children';
export type { Batch, Collecting, Collection, ConfirmDeletions, Sampling, ScopeOf } from './tool/collections/collection';
export { Details } from './tool/collections/details';
export { releaseCollection, type Release } from './tool/collections/releases';
export {
  asDeployments,
  asIssues,
  asPipelines,
  asPullRequests,
  asScope,
  type Converting,
} from './tool/collections/targets';
export { sweepIfCountDiffers, walkUpdates, type UpdateCursor, type Walk } from './tool/collections/updates';
export type { ToolResponse } from './tool/http/response';
export { allNodes, fallingBackToRest, nodePage, PAGE_INFO, type NodePage } from './tool/http/graphql';
export { AdaptiveBatcher } from './tool/http/adaptive-batcher';
export { basicAuthorization, type ToolApi } from './tool/http/open-client';
export type { Page, ToolClient } from './tool/http/tool-client';
export { ignoring, isToolError, ToolError } from './tool/http/tool-error';
export {
  requirePermissions,
  type Remote,
  type RemoteContext,
  type RemoteEntry,
  type RemotePage,
} from './tool/remote/remote';
export {
  environmentOf,
  environmentOfRecord,
  mayDeployToProduction,
  withJobDeployments,
  type PipelineWithRun,
  type RunProperties,
} from './tool/rules/deployments';
export { forgeIssueOf } from './tool/rules/issues';
export type { IncidentRuleWriter } from './tool/suggestions/incidents';
export { anyOf, shapeOf, signalsOf } from './tool/suggestions/names';
export { frequencyOf, type Run } from './tool/suggestions/series';
export { dateOf, endOf, optionalToolText, optionalToolTime, toolKey, toolTime } from './tool/values';
