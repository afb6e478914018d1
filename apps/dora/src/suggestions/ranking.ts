import { CONFIDENCES, type Proposal, type Suggestion, type SuggestionList } from '@leadline/contracts';

const SUBJECTS: Proposal['subject'][] = ['deployments', 'commits', 'incidents'];

export function suggestionOf({ id, title, evidence, options }: Proposal): Suggestion {
  return { id, title, evidence, options };
}

/**
 * Of the proposals for one subject, only the most confident are shown: once one is accepted, the weaker ones are usually
 * needless. While `isSettling`, the project's data is behind its rules, so a likely one may be needless already.
 */
export function ranked(proposals: Proposal[], dismissedIds: string[], isSettling: boolean): SuggestionList {
  const rank = ({ confidence }: Proposal): number => CONFIDENCES.indexOf(confidence);
  const open = proposals.filter(({ id }) => !dismissedIds.includes(id));
  const best = open
    .filter((one) => !open.some((other) => other.subject === one.subject && rank(other) < rank(one)))
    .sort((a, b) => SUBJECTS.indexOf(a.subject) - SUBJECTS.indexOf(b.subject));
  const isQuestion = ({ confidence }: Proposal): boolean =>
    confidence === 'unsure' || (isSettling && confidence === 'likely');
  return {
    suggestions: best.filter((proposal) => !isQuestion(proposal)).map(suggestionOf),
    questions: best.filter(isQuestion).map(suggestionOf),
    dismissed: proposals.filter(({ id }) => dismissedIds.includes(id)).map(suggestionOf),
  };
}
