import type { Schema } from '@leadline/database';
import * as cicd from './cicd/tables';
import * as code from './code/tables';
import * as unfetched from './code/unfetched';
import * as comparisons from './comparisons/tables';
import * as manifests from './manifests/tables';
import * as reviews from './reviews/tables';
import * as revisions from './revisions/revisions';
import * as notices from './scopes/notices';
import * as scopes from './scopes/scopes';
import * as tickets from './tickets/tables';

export const lakeSchema: Schema = {
  name: 'lake',
  entities: [
    ...Object.values(scopes.scopeEntities),
    notices.scopeNotices,
    ...[code.commits, code.commitParents, code.repoCommits, code.refs, unfetched.commitMisses],
    ...[manifests.manifestCommits, manifests.manifestChanges],
    ...[reviews.pullRequests, reviews.pullRequestCommits, reviews.pullRequestComments],
    ...[tickets.issues, tickets.boardIssues, tickets.issueLabels, tickets.incidents],
    ...[cicd.cicdPipelines, cicd.cicdTasks, cicd.cicdPipelineCommits, cicd.cicdDeployments, cicd.cicdDeploymentCommits],
    ...[comparisons.commitsDiffs, comparisons.shippedCommits, comparisons.deploymentRollbacks],
    ...[comparisons.commitCopies, comparisons.shippingTraces, revisions.repoRevisions],
  ],
  migrations: [
    scopes.createScopeTables,
    code.createCodeTables,
    reviews.createReviewTables,
    tickets.createTicketTables,
    cicd.createCicdTables,
    comparisons.createComparisonTables,
    revisions.createRevisionTables,
    notices.createNoticeTable,
    tickets.addIncidentCauses,
    comparisons.createCopyTable,
    cicd.addRunsOfSteps,
    manifests.createManifestTables,
    unfetched.createCommitMisses,
    code.deleteOrphanedCommits,
    comparisons.dropCheckpoints,
    scopes.addCommitUrlPrefix,
  ],
};
