import {
  Failure,
  hasEnded,
  invalid,
  projectService,
  runnerService,
  SYNCS,
  type EventData,
  type Input,
  type Output,
  type ProjectState,
  type Suggestion,
  type SuggestionApi as Api,
  type SuggestionList,
} from '@leadline/contracts';
import { Database } from '@leadline/database';
import { Lake } from '@leadline/lake';
import { Bus } from '@leadline/messaging';
import { Controller } from '@nestjs/common';
import { EventPattern, MessagePattern } from '@nestjs/microservices';
import { Dismissal } from './dismissal.entity';
import { Proposals, type AcceptableProposal } from './proposals';
import { ranked, suggestionOf } from './ranking';

@Controller()
export class SuggestionsController {
  constructor(
    private readonly proposals: Proposals,
    private readonly database: Database,
    private readonly lake: Lake,
    private readonly bus: Bus,
  ) {}

  @MessagePattern('listSuggestions')
  async listSuggestions({ name }: Input<Api['listSuggestions']>): Promise<SuggestionList> {
    const state = await this.stateOf(name);
    if (await this.isInFirstSync(state)) return { suggestions: [], questions: [], dismissed: [] };
    const notices = await this.lake.notices.of(state.scopes.map(({ rowId }) => rowId));
    const dismissals = await this.database.em.find(Dismissal, { projectId: state.project.id });
    return ranked(
      await this.proposals.of(state),
      dismissals.map(({ suggestionId }) => suggestionId),
      notices.some(({ code }) => code === 'staleData'),
    );
  }

  @MessagePattern('acceptSuggestion')
  async acceptSuggestion({
    name,
    id,
    body: { values },
  }: Input<Api['acceptSuggestion']>): Promise<Output<Api['acceptSuggestion']>> {
    const state = await this.stateOf(name);
    const proposal = await this.find(state, id);
    const { options } = proposal;
    const unknown = values?.find((value) => !options.some((option) => option.value === value));
    if (unknown !== undefined) throw invalid('values', `"${unknown}" is not one of this suggestion's options`);
    if (!values && options.length > 0 && !options.some(({ selected }) => selected)) {
      throw invalid('values', 'is required, since none of the options is selected');
    }
    const isChanged = values && options.some(({ value, selected }) => selected !== values.includes(value));
    await proposal.accept(isChanged ? values : undefined);
    // Otherwise what the user left out would be suggested again.
    if (isChanged) await this.dismiss(state, id);
    const { plan, ...pipeline } = await this.bus.call(projectService, 'triggerBlueprint', { id: state.project.id });
    return { ...suggestionOf(proposal), pipeline };
  }

  @MessagePattern('dismissSuggestion')
  async dismissSuggestion({ name, id }: Input<Api['dismissSuggestion']>): Promise<Suggestion> {
    const state = await this.stateOf(name);
    const proposal = await this.find(state, id);
    await this.dismiss(state, id);
    return suggestionOf(proposal);
  }

  @EventPattern('ProjectDeleted')
  async projectDeleted({ project }: EventData<'ProjectDeleted'>): Promise<void> {
    await this.database.em.nativeDelete(Dismissal, { projectId: project.id });
  }

  private async stateOf(name: string): Promise<ProjectState> {
    const { project } = await this.bus.call(projectService, 'identify', { name });
    return this.bus.call(projectService, 'describe', { id: project.id });
  }

  /** Part of the data would suggest the wrong things: a list of issue types may still lack the one for incidents. */
  private async isInFirstSync({ project }: ProjectState): Promise<boolean> {
    const { pipelines } = await this.bus.call(runnerService, 'listPipelines', { blueprintId: project.id });
    const syncs = pipelines.filter(({ trigger }) => SYNCS.includes(trigger));
    return syncs.length > 0 && !syncs.some(({ status }) => hasEnded(status));
  }

  private async find(state: ProjectState, id: string): Promise<AcceptableProposal> {
    const proposal = (await this.proposals.of(state)).find((candidate) => candidate.id === id);
    if (proposal) return proposal;
    throw new Failure(
      'notFound',
      `The project "${state.project.name}" has no suggestion ${id}. It may have been accepted.`,
    );
  }

  private async dismiss({ project }: ProjectState, suggestionId: string): Promise<void> {
    await this.database.em.upsert(Dismissal, { projectId: project.id, suggestionId });
  }
}
