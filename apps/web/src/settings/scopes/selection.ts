import { WHOLE_CONNECTION, type BlueprintConnection, type FieldProblem } from '@leadline/contracts';
import { problemsAt } from '../../forms/problems';

export type ScopeOptions = Omit<BlueprintConnection['scopes'][number], 'scopeId'>;

export interface ScopeRef {
  pluginName: string;
  connectionId: number;
  scopeId: string;
}

/** A blueprint's connections as one flat list, by `keyOf`. */
export type Selection = ReadonlyMap<string, ScopeRef & ScopeOptions>;

export function keyOf({ pluginName, connectionId, scopeId }: ScopeRef): string {
  return `${pluginName}:${connectionId}:${scopeId}`;
}

export function selectionOf(
  connections: BlueprintConnection[],
  isWholeConnection: (pluginName: string) => boolean,
): Selection {
  const chosen = connections.flatMap(({ scopes, ...connection }) => {
    const listed =
      scopes.length === 0 && isWholeConnection(connection.pluginName) ? [{ scopeId: WHOLE_CONNECTION }] : scopes;
    return listed.map((scope) => ({ ...connection, ...scope }));
  });
  return new Map(chosen.map((scope) => [keyOf(scope), scope]));
}

export function connectionsOf(
  selection: Selection,
  isWholeConnection: (pluginName: string) => boolean,
): BlueprintConnection[] {
  const connections = new Map<string, BlueprintConnection>();
  for (const { pluginName, connectionId, ...scope } of selection.values()) {
    const key = `${pluginName}:${connectionId}`;
    const connection = connections.get(key) ?? { pluginName, connectionId, scopes: [] };
    if (!isWholeConnection(pluginName) || isFiltered(scope)) connection.scopes.push(scope);
    connections.set(key, connection);
  }
  return [...connections.values()];
}

export function isFiltered({ entities, filter }: ScopeOptions): boolean {
  return [entities, ...Object.values(filter ?? {})].some((part) => (Array.isArray(part) ? part.length > 0 : part));
}

/** Selecting a scope that is already selected keeps its filter. */
export function withSelected(selection: Selection, scopes: ScopeRef[], isSelected: boolean): Selection {
  const changed = new Map(selection);
  for (const { pluginName, connectionId, scopeId } of scopes) {
    const key = keyOf({ pluginName, connectionId, scopeId });
    if (isSelected) changed.set(key, { pluginName, connectionId, scopeId, ...selection.get(key) });
    else changed.delete(key);
  }
  return changed;
}

/** The server names a scope by its place in what was sent. This gives the errors of its filter by `keyOf`. */
export function filterErrors(error: Error | null, sent: BlueprintConnection[]): Map<string, FieldProblem[]> {
  const all = sent.flatMap(({ scopes, ...connection }, at) =>
    scopes.map(({ scopeId }, index): [string, FieldProblem[]] => [
      keyOf({ ...connection, scopeId }),
      problemsAt(error, `connections[${at}].scopes[${index}].filter`),
    ]),
  );
  return new Map(all.filter(([, errors]) => errors.length > 0));
}
