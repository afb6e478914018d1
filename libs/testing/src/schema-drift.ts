import { Database, type Schema } from '@leadline/database';
import { createDatabase } from './storage';

/** The columns on which a schema's entities and its migrated tables disagree. */
export async function schemaDrift(schema: Schema): Promise<string[]> {
  const database = await Database.open(await createDatabase(), schema);
  try {
    const declared = Object.values(database.em.getMetadata().getAll())
      .filter((meta) => !meta.abstract)
      .flatMap(({ tableName, props }) =>
        props
          .filter(({ mappedBy, formula }) => !mappedBy && !formula)
          .flatMap(({ fieldNames, nullable }) =>
            fieldNames.map((field) => `${tableName}.${field} ${nullable ? 'null' : 'not null'}`),
          ),
      );
    const rows = await database.query<{ column: string }>(
      `select table_name || '.' || column_name || case is_nullable when 'YES' then ' null' else ' not null' end as column
       from information_schema.columns join information_schema.tables using (table_schema, table_name)
       where table_schema = $1 and table_type = 'BASE TABLE' and table_name <> 'migrations'`,
      [schema.name],
    );
    const migrated = rows.map(({ column }) => column);
    return [
      ...declared.filter((column) => !migrated.includes(column)).map((column) => `only declared: ${column}`),
      ...migrated.filter((column) => !declared.includes(column)).map((column) => `only migrated: ${column}`),
    ];
  } finally {
    await database.close();
  }
}
