import { isDeepStrictEqual } from 'node:util';
import { Failure, groupBy, WHOLE_CONNECTION, type BlueprintConnection, type ProjectChanges } from '@leadline/contracts';

interface Limits {
  /** The project's name now. */
  name: string;
  /** What the projects hold that the editor may change. */
  given: BlueprintConnection[];
  /** A filter or a list of entities may be all that hides another team's part of a shared scope from this editor. */
  keepsFilters: boolean;
}

interface Held {
  /** Also its key. */
  description: string;
  entities?: string[];
  filter?: object | null;
}

/** With no scopes, a webhook is held whole, and any other connection gives nothing. */
function heldIn({ pluginName, connectionId, scopes }: BlueprintConnection): Held[] {
  const connection = `${pluginName} connection ${connectionId}`;
  if (scopes.length === 0) return [{ description: connection }];
  return scopes.map(({ scopeId, ...parts }) => ({ description: `scope "${scopeId}" of ${connection}`, ...parts }));
}

/** An editor may remove all scopes of a connection, except of a webhook, where that would remove its filter. */
function offeredBy(connection: BlueprintConnection): Held[] {
  const canBeEmptied = connection.scopes.some(({ scopeId }) => scopeId !== WHOLE_CONNECTION);
  return [...heldIn(connection), ...(canBeEmptied ? heldIn({ ...connection, scopes: [] }) : [])];
}

/** No entities means those of the scope's rules, so any other list may be wider. */
function isWithin(wanted: Held, given: Held): boolean {
  const isUnfiltered = Object.keys(given.filter ?? {}).length === 0;
  return (
    isDeepStrictEqual(wanted.entities ?? [], given.entities ?? []) &&
    (isUnfiltered || isDeepStrictEqual(wanted.filter, given.filter))
  );
}

/** The refusals are the same whether or not a name is taken or a scope exists. */
export function checkEditorChanges(changes: ProjectChanges, { name, given, keepsFilters }: Limits): void {
  if ((changes.name ?? name) !== name) throw new Failure('forbidden', 'Only an admin can rename a project');
  const offered = groupBy(given.flatMap(offeredBy), ({ description }) => description);
  for (const wanted of changes.blueprint?.connections?.flatMap(heldIn) ?? []) {
    const forms = offered.get(wanted.description);
    if (!forms) {
      throw new Failure('forbidden', `Only an admin can add ${wanted.description}, which none of your projects has`);
    }
    if (keepsFilters && !forms.some((form) => isWithin(wanted, form))) {
      throw new Failure('forbidden', `Only an admin can change the filter or the entities of ${wanted.description}`);
    }
  }
}
