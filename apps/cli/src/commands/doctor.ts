import {
  Failure,
  messageOf,
  projectService,
  suggestionService,
  type HttpClient,
  type Suggestion,
  type SuggestionList,
} from '@leadline/contracts';
import { readScopeNames } from '../client/scope-names';
import { EXIT } from '../exit';
import { watchPipeline } from '../output/progress';
import { formatReadiness } from '../output/project';
import { formatSuggestions } from '../output/suggestions';
import { formatJson, oneLine, printable, type JsonOption } from '../output/text';

interface DoctorOptions extends JsonOption {
  accept?: string;
  choose?: string[];
  acceptAll?: boolean;
  dismiss?: string;
}

export async function doctor(client: HttpClient, name: string, options: DoctorOptions): Promise<void> {
  const accepted = await act(client, name, options);
  const [readiness, suggestions] = await Promise.all([
    client.call(projectService, 'getReadiness', { name }),
    client.call(suggestionService, 'listSuggestions', { name }).catch(withoutSuggestions),
  ]);
  if (!readiness.ready) process.exitCode = EXIT.incomplete;
  if (options.json) console.log(formatJson({ ...readiness, ...suggestions, accepted }));
  else console.log([formatReadiness(name, readiness), ...formatSuggestions(suggestions)].join('\n\n'));
}

/** The checks are worth showing alone. A server from before suggestions has no such route, which needs no warning. */
function withoutSuggestions(error: unknown): SuggestionList | undefined {
  const isOfTheServer = error instanceof Failure && ['unavailable', 'internal'].includes(error.kind);
  if (isOfTheServer) console.error(`warning: There are no suggestions to show. ${printable(messageOf(error))}`);
  return undefined;
}

/** Makes the changes that the options ask for. If they ask to accept, gives what was accepted. */
async function act(client: HttpClient, name: string, options: DoctorOptions): Promise<Suggestion[] | undefined> {
  const { accept: id, choose, acceptAll, dismiss } = options;
  if (choose && id === undefined) throw new Failure('invalid', '--choose needs --accept, with the id of a question');
  if (id !== undefined) return [await accept(client, name, id, choose)];
  if (acceptAll) return acceptEach(client, name);
  if (dismiss !== undefined) {
    const { title } = await client.call(suggestionService, 'dismissSuggestion', { name, id: dismiss });
    console.error(`Dismissed: ${oneLine(title)}`);
  }
  return undefined;
}

/** One at a time, since each sync changes what is suggested. One that comes back has not helped, and is passed over. */
async function acceptEach(client: HttpClient, name: string): Promise<Suggestion[]> {
  const accepted = new Map<string, Suggestion>();
  for (;;) {
    const { suggestions } = await client.call(suggestionService, 'listSuggestions', { name });
    const next = suggestions.find(({ id }) => !accepted.has(id));
    if (!next) break;
    accepted.set(next.id, await accept(client, name, next.id));
  }
  if (accepted.size === 0) console.error('There is no suggestion to accept.');
  return [...accepted.values()];
}

/** A partial sync is no error here: the checks that follow report it. */
async function accept(client: HttpClient, name: string, id: string, values?: string[]): Promise<Suggestion> {
  const request = { name, id, body: { values } };
  const { pipeline, ...suggestion } = await client.call(suggestionService, 'acceptSuggestion', request);
  console.error(`Accepted: ${oneLine(suggestion.title)}`);
  const { blueprint } = await client.call(projectService, 'getProject', { name });
  const names = await readScopeNames(client, blueprint.id);
  const { status, message } = await watchPipeline(client, pipeline.id, names);
  if (status === 'TASK_COMPLETED' || status === 'TASK_PARTIAL') return suggestion;
  throw new Error(`The change is saved, but run ${pipeline.id} did not complete. ${message}`);
}
