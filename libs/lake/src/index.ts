export type { CicdPipeline, Deployment } from './cicd/cicd';
export {
  callerOrName,
  deploysByName,
  namesOnlyProduction,
  namesOtherEnvironment,
  onlyChecks,
  wordsOf,
} from './cicd/step-names';
export type { Checkout, CicdResult, CicdStatus } from './cicd/tables';
export type { Commit } from './code/commits';
export type { Ref } from './code/code';
export type { CommitRow, RefRow } from './code/tables';
export type { Miss } from './code/unfetched';
export type { Shipping } from './comparisons/shipments';
export type { Copy, Rollback, ShippedCommit, Trace } from './comparisons/tables';
export type { TagDiff } from './comparisons/tag-diffs';
export type { EnvironmentCount, NameCount } from './evidence/evidence';
export { ownershipOf } from './evidence/evidence';
export { lakeId, parseLakeId, pluginOfLakeId } from './ids';
export { Lake, LakeModule, lakeProvider } from './lake';
export type { ManifestChange } from './manifests/manifests';
export type { ManifestReference } from './manifests/replay';
export { scopeIds, type Incident, type MergedPullRequest } from './readers/activity';
export type { ProductionDeployment } from './readers/arrivals';
export type { Lookalike } from './readers/copies';
export type { CommitChoice, CommitLinks, ProjectCommit, Tag } from './readers/history';
export type { Linked } from './readers/links';
export type { Message } from './readers/messages';
export type { PathSelection } from './readers/paths';
export type { PullRequest } from './reviews/reviews';
export type { RepoDelta, Revision } from './revisions/revisions';
/** @deprecated Use `RepoDelta`. */
export type { RepoDelta as News } from './revisions/revisions';
export { lakeSchema } from './schema';
export type { Notice } from './scopes/notices';
export { isDismissed } from './tickets/tickets';
export type { Issue } from './tickets/tickets';
export { linksOf, unknownVersionsOf, type Arrival } from './versions/resolve';
export { manifestRepoIds } from './versions/versions';
export { forEachPaced, mapPaced } from './readers/paced';
