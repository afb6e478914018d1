import { z } from 'zod';
import { http } from './endpoint';
import { id, name, nothing, text } from './fields';
import { LIMITS } from './limits';
import { pipelineSummary } from './pipelines';

/** A job, an environment, an issue type or the like, which the user may tick or leave out. */
const suggestionOption = z.object({ value: z.string(), label: z.string(), detail: z.string(), selected: z.boolean() });
export type SuggestionOption = z.infer<typeof suggestionOption>;

const suggestion = z.object({
  /** The same for as long as the same change is suggested. */
  id: z.string(),
  title: z.string(),
  /** What was seen, and what accepting does. */
  evidence: z.string(),
  options: z.array(suggestionOption),
});
export type Suggestion = z.infer<typeof suggestion>;

const suggestionList = z.object({
  /** Best first. Each can be accepted as it is. */
  suggestions: z.array(suggestion),
  /** Where Leadline is unsure, and the user should tick the options. */
  questions: z.array(suggestion),
  dismissed: z.array(suggestion),
});
export type SuggestionList = z.infer<typeof suggestionList>;

const values = z.array(text(1000)).min(1, 'must name at least one option').max(LIMITS.pageSize).optional();
const one = z.object({ name, id: text(100) });
/** Sources may ask their tools for a sample. */
const SOURCE_TIMEOUT_MS = 45_000;

const api = {
  listSuggestions: {
    route: http('GET', '/projects/:name/suggestions', "Suggest changes to a project's set-up", { access: 'viewer' }),
    input: z.object({ name }),
    output: suggestionList,
    timeoutMs: 2 * SOURCE_TIMEOUT_MS,
  },
  acceptSuggestion: {
    route: http('POST', '/projects/:name/suggestions/:id/accept', 'Save a suggested change, and sync the project'),
    input: one.extend({ body: z.strictObject({ values }).prefault({}) }),
    output: suggestion.extend({ pipeline: pipelineSummary }),
    timeoutMs: 3 * SOURCE_TIMEOUT_MS,
  },
  dismissSuggestion: {
    route: http('POST', '/projects/:name/suggestions/:id/dismiss', 'Stop suggesting a change'),
    input: one,
    output: suggestion,
    timeoutMs: 2 * SOURCE_TIMEOUT_MS,
  },
};

export const suggestionService = { name: 'dora', api };
export type SuggestionApi = typeof api;

/** Best first. What is `unsure` becomes a question. */
export const CONFIDENCES = ['sure', 'likely', 'unsure'] as const;
export type Confidence = (typeof CONFIDENCES)[number];

const proposal = suggestion.extend({
  /** What the project gains. Of several proposals for the same, only the most confident are shown. */
  subject: z.enum(['deployments', 'commits', 'incidents']),
  confidence: z.enum(CONFIDENCES),
});
export type Proposal = z.infer<typeof proposal>;

/** What a project has so far. A source proposes its weaker guesses only for what is missing. */
const projectCoverage = z.object({
  hasDeployments: z.boolean(),
  hasIncidents: z.boolean(),
  repoIds: z.array(z.string()),
  undeployedRepoIds: z.array(z.string()),
});
export type ProjectCoverage = z.infer<typeof projectCoverage>;

const proposalRequest = z.object({
  connectionId: id,
  /** Those of the connection's scopes from which the project takes builds and deployments, and those for issues. */
  cicdScopeIds: z.array(z.string()),
  boardScopeIds: z.array(z.string()),
  coverage: projectCoverage,
});
export type ProposalRequest = z.infer<typeof proposalRequest>;

/** `address` is the host and path of `url`. */
const repositoryRequest = z.object({ url: z.string(), address: z.string() });
export type RepositoryRequest = z.infer<typeof repositoryRequest>;

/** What a source answers if its manifest says `suggests`. */
export const proposalApi = {
  proposeRules: { input: proposalRequest, output: z.array(proposal), timeoutMs: SOURCE_TIMEOUT_MS },
  acceptProposal: {
    input: proposalRequest.extend({ id: z.string(), values }),
    output: nothing,
    timeoutMs: SOURCE_TIMEOUT_MS,
  },
  /** The repository at that address, if it could become one of the source's scopes, or is the one with `repoId`. */
  findRepository: {
    input: repositoryRequest,
    output: z.object({ name: z.string(), repoId: z.string().nullable() }).nullable(),
    timeoutMs: SOURCE_TIMEOUT_MS,
  },
  /** Saves it as a scope, unless it is one. */
  saveRepository: {
    input: repositoryRequest,
    output: z.object({ connectionId: id, scopeId: z.string() }),
    timeoutMs: SOURCE_TIMEOUT_MS,
  },
};
