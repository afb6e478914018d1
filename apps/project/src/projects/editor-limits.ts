import { isDeepStrictEqual } from 'node:util';
import { Failure, groupBy, type BlueprintConnection, type ProjectChanges } from '@leadline/contracts';

interface Limits {
  /** The project's name now. */
  name: string;
  /** What the projects hold that the editor may change. */
  given: BlueprintConnection[];
  /** A filter may be all that hides another team's part of a shared scope from this editor. */
  keepsFilters: boolean;
}

interface Held {
  /** Also its key. A connection without scopes, such as a webhook, is held whole. */
  description: string;
  entities?: string[];
  filter?: object | null;
}

function heldIn(connections: BlueprintConnection[]): Held[] {
  return connections.flatMap(({ pluginName, connectionId, scopes }): Held[] => {
    const connection = `${pluginName} connection ${connectionId}`;
    if (scopes.length === 0) return [{ description: connection }];
    return scopes.map(({ scopeId, ...parts }) => ({ description: `scope "${scopeId}" of ${connection}`, ...parts }));
  });
}

function isWithin(wanted: Held, given: Held): boolean {
  return (['entities', 'filter'] as const).every(
    (part) => Object.keys(given[part] ?? {}).length === 0 || isDeepStrictEqual(wanted[part], given[part]),
  );
}

/** The refusals are the same whether or not a name is taken or a scope exists. */
export function checkEditorChanges(changes: ProjectChanges, { name, given, keepsFilters }: Limits): void {
  if ((changes.name ?? name) !== name) throw new Failure('forbidden', 'Only an admin can rename a project');
  const offered = groupBy(heldIn(given), ({ description }) => description);
  for (const wanted of heldIn(changes.blueprint?.connections ?? [])) {
    const forms = offered.get(wanted.description);
    if (!forms) {
      throw new Failure('forbidden', `Only an admin can add ${wanted.description}, which none of your projects has`);
    }
    if (keepsFilters && !forms.some((form) => isWithin(wanted, form))) {
      throw new Failure('forbidden', `Only an admin can change the filter of ${wanted.description}`);
    }
  }
}
