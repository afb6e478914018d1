import {
  assertScalarType,
  buildSchema,
  execute,
  getArgumentValues,
  getNamedType,
  getOperationAST,
  getVariableValues,
  GraphQLError,
  isInterfaceType,
  isObjectType,
  Kind,
  parse,
  validate,
  valueFromASTUntyped,
  type DocumentNode,
  type ExecutionResult,
  type GraphQLSchema,
  type SelectionSetNode,
} from 'graphql';
import { z } from 'zod';

export const GraphqlRequest = z.object({
  query: z.string(),
  variables: z.record(z.string(), z.unknown()).nullish(),
  operationName: z.string().nullish(),
});
export type GraphqlRequest = z.infer<typeof GraphqlRequest>;

/** A field that a query asks for, with fragments expanded and variables filled in. */
export interface Selection {
  parentType: string;
  name: string;
  arguments: Record<string, unknown>;
  children: Selection[];
}

const Time = z.union([z.iso.datetime({ offset: true }), z.iso.date()]);

/** Builds a schema whose scalar `timeScalar` is a `Date` to the resolvers, and goes out in whole seconds. */
export function schemaOf(definitions: string, timeScalar: string): GraphQLSchema {
  const schema = buildSchema(`scalar ${timeScalar} ${definitions}`);
  const time = assertScalarType(schema.getType(timeScalar));
  time.serialize = (value) => z.date().parse(value).toISOString().replace(/\.\d+/, '');
  time.parseLiteral = (node) => time.parseValue(valueFromASTUntyped(node));
  time.parseValue = (value) => {
    const { data } = Time.safeParse(value);
    if (!data) throw new GraphQLError(`${JSON.stringify(value)} is not a valid ${timeScalar}`);
    return new Date(data);
  };
  return schema;
}

/**
 * Runs a valid query on the root value that `prepare` returns. `prepare` throws a `GraphQLError` to refuse the query.
 */
export async function runQuery(
  schema: GraphQLSchema,
  { query, variables, operationName }: GraphqlRequest,
  prepare: (selections: Selection[]) => object,
): Promise<ExecutionResult> {
  try {
    const document = parse(query);
    const errors = validate(schema, document);
    if (errors.length > 0) return { errors };
    const operation = getOperationAST(document, operationName);
    if (!operation) throw new GraphQLError('An operation name is required');
    const values = getVariableValues(schema, operation.variableDefinitions ?? [], variables ?? {});
    if (values.errors) return { errors: values.errors };
    const rootValue = prepare(selectionsOf({ schema, document, values: values.coerced }, 'Query', operation));
    return await execute({ schema, document, rootValue, variableValues: variables, operationName });
  } catch (error) {
    if (error instanceof GraphQLError) return { errors: [error] };
    throw error;
  }
}

function selectionsOf(
  query: { schema: GraphQLSchema; document: DocumentNode; values: Record<string, unknown> },
  parentType: string,
  { selectionSet }: { selectionSet?: SelectionSetNode },
): Selection[] {
  const type = query.schema.getType(parentType);
  const fields = isObjectType(type) || isInterfaceType(type) ? type.getFields() : {};
  return (selectionSet?.selections ?? []).flatMap((node) => {
    if (node.kind === Kind.INLINE_FRAGMENT) {
      return selectionsOf(query, node.typeCondition?.name.value ?? parentType, node);
    }
    const name = node.name.value;
    if (node.kind === Kind.FRAGMENT_SPREAD) {
      return query.document.definitions
        .filter((definition) => definition.kind === Kind.FRAGMENT_DEFINITION)
        .filter((fragment) => fragment.name.value === name)
        .flatMap((fragment) => selectionsOf(query, fragment.typeCondition.name.value, fragment));
    }
    // Introspection fields are in no type's list.
    const field = fields[name];
    if (!field) return [];
    const children = selectionsOf(query, getNamedType(field.type).name, node);
    return { parentType, name, arguments: getArgumentValues(field, node, query.values), children };
  });
}
