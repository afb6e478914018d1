import { makeCommit, type CommitFields, type GitCommit } from '../../git/objects';
import { partWay } from '../calendar';
import { FOLLOW_UPS, slugOf } from '../wording';
import { hasMerged, type Change, type MergedChange, type Proposal, type SimulationContext } from './model';
import { pickPair } from './proposals';

/** A repository's main branch, which merges proposed changes as time advances. */
export class Trunk {
  head: GitCommit;
  private readonly tips: GitCommit[];
  private readonly changes: Change[] = [];
  private opened: Proposal[] = [];
  private undecided: Proposal[] = [];

  constructor(private readonly context: SimulationContext) {
    const { team, year, random } = context;
    this.head = makeCommit({
      message: `Start ${team.name}`,
      author: pickPair(random).author.login,
      authoredAt: year.start,
      committedAt: year.start,
      parents: [],
      file: { path: 'README.md', content: `The simulated repository of ${team.name}.\n` },
    });
    this.tips = [this.head];
  }

  propose(proposals: Proposal[]): void {
    const opened = proposals.filter(({ openedAt }) => openedAt <= this.context.year.end);
    this.opened = this.opened.concat(opened).sort((a, b) => a.openedAt - b.openedAt);
    this.undecided = this.undecided.concat(opened).sort((a, b) => a.decidedAt - b.decidedAt);
  }

  nextMergeAt(): number | undefined {
    return this.undecided.find(({ isAbandoned }) => !isAbandoned)?.decidedAt;
  }

  /** Gives what has merged since the last call. */
  advanceTo(time: number): MergedChange[] {
    const until = Math.min(time, this.context.year.end);
    const due = this.undecided.splice(0, this.undecided.findLastIndex(({ decidedAt }) => decidedAt <= until) + 1);
    return due.map((proposal) => this.push(proposal, !proposal.isAbandoned)).filter(hasMerged);
  }

  /** Ends the year, and gives every change, with those that are still open. */
  finish(): Change[] {
    this.advanceTo(this.context.year.end);
    for (const proposal of this.undecided.splice(0)) this.push(proposal, false);
    return this.changes.toSorted((a, b) => a.number - b.number);
  }

  private push(proposal: Proposal, merges: boolean): Change {
    const branch = `${proposal.kind}/${slugOf(proposal.title)}-${this.changes.length + 1}`;
    const { commits, tip } = this.commitsOf(proposal, merges && this.context.team.habits.mergeMethod === 'fastForward');
    // Whatever is proposed from now on opens later, so the number is final.
    const number = this.opened.indexOf(proposal) + 1;
    const change = {
      ...proposal,
      number,
      branch,
      commits,
      mergedCommit: merges ? this.merge(proposal, branch, tip) : null,
    };
    this.changes.push(change);
    return change;
  }

  private commitsOf(proposal: Proposal, isRebased: boolean): { commits: GitCommit[]; tip: GitCommit } {
    const { startedAt, openedAt, decidedAt, author, path } = proposal;
    const base = this.tips.findLast(({ committedAt }) => committedAt <= startedAt);
    let tip = isRebased ? this.head : (base ?? this.head);
    const commits = this.messagesOf(proposal).map((message, index, all) => {
      const authoredAt = partWay({ start: startedAt, end: openedAt }, index / all.length);
      const committedAt = isRebased ? decidedAt : authoredAt;
      const file = { path, content: `// Edited by ${author.login} at ${new Date(authoredAt).toISOString()}\n` };
      tip = makeCommit({ message, author: author.login, authoredAt, committedAt, parents: [tip], file });
      return tip;
    });
    return { commits, tip };
  }

  private messagesOf({ kind, title, reverts }: Proposal): string[] {
    const { team, random } = this.context;
    if (reverts) {
      // GitLab's Revert button names the request where git names the commit.
      const target =
        team.tools.code === 'gitlab' ? `merge request !${reverts.number}` : `commit ${reverts.mergedCommit.sha}.`;
      return [`${title}\n\nThis reverts ${target}`];
    }
    return [title, ...Array.from({ length: kind === 'feature' ? random.count(1) : 0 }, () => random.pick(FOLLOW_UPS))];
  }

  private merge({ title, author, decidedAt }: Proposal, branch: string, tip: GitCommit): GitCommit {
    const commit = (fields: Pick<CommitFields, 'message' | 'parents'>): GitCommit =>
      makeCommit({ ...fields, author: author.login, authoredAt: decidedAt, committedAt: decidedAt, file: tip.file });
    const methods = {
      merge: () => commit({ message: `Merge branch '${branch}' into 'main'\n\n${title}`, parents: [this.head, tip] }),
      squash: () => commit({ message: title, parents: [this.head] }),
      fastForward: () => tip,
    };
    this.head = methods[this.context.team.habits.mergeMethod]();
    this.tips.push(this.head);
    return this.head;
  }
}
