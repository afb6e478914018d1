import { jsonSchemaOf, proposalApi, type Manifest, type SourceFacts } from '@leadline/contracts';
import type { Schema } from '@leadline/database';
import type { Service } from '@leadline/messaging';
import { OutboxModule } from '@leadline/outbox';
import { Module, type DynamicModule, type Type } from '@nestjs/common';
import { definePlugin, type Extensions } from '../plugin';
import { TASKS, type Tasks } from '../tasks/tasks';
import { apiOf } from './api';
import { ConnectionsModule } from './connections/connections.module';
import { ConversionsModule } from './conversions/conversions.module';
import { OWN_TASKS, SourceTasks } from './conversions/source-tasks';
import { FORMS, formsOf, type Forms } from './forms';
import { SOURCE_MODEL, type SourceModel } from './model';
import { PlanningModule } from './planning/planning.module';
import { ScopeConfigsModule } from './scope-configs/scope-configs.module';
import { ScopesModule } from './scopes/scopes.module';
import { SUGGESTER, type Suggester } from './suggestions/suggester';
import { SuggestionsController } from './suggestions/suggestions.controller';
import { sourceSchema } from './tables';

/** Tells the features that all sources share which source they serve. */
@Module({})
class SourceModelModule {
  static forRoot(model: SourceModel, forms: Forms): DynamicModule {
    const providers = [
      { provide: SOURCE_MODEL, useValue: model },
      { provide: FORMS, useValue: forms },
    ];
    return { module: SourceModelModule, global: true, providers, exports: providers };
  }
}

export interface SourceExtensions extends Omit<Extensions, 'schema'> {
  /** For tables beside those that every source has. */
  migrations?: Schema['migrations'];
  abilities?: SourceFacts['abilities'];
  fetchesCommits?: Manifest['fetchesCommits'];
  suggester?: Type<Suggester>;
}

/** A data source plugin: connections, scopes, scope configs and planning around `tasks`. */
export function defineSource<Connection, Scope, Rules>(
  model: SourceModel<Connection, Scope, Rules>,
  tasks: Tasks,
  { migrations = [], abilities, fetchesCommits, suggester, ...extensions }: SourceExtensions = {},
): Service {
  const { name, title, rulesVersion, entities, scopeKey, otherScopeKey, scopeNames } = model;
  const scopes = {
    idField: scopeKey,
    otherIdField: otherScopeKey,
    nameField: scopeKey,
    plural: 'scopes',
    ...scopeNames,
  };
  const forms = formsOf(model);
  const described = {
    connection: jsonSchemaOf(forms.connection),
    scope: jsonSchemaOf(forms.scope),
    scopeConfig: jsonSchemaOf(forms.scopeConfig),
  };
  const builtIn: Extensions = {
    api: apiOf(name, forms),
    schema: sourceSchema(name, migrations),
    imports: [
      SourceModelModule.forRoot(model, forms),
      OutboxModule,
      ConnectionsModule,
      ConversionsModule,
      ScopesModule,
      ScopeConfigsModule,
      PlanningModule,
    ],
    providers: [
      { provide: OWN_TASKS, useValue: tasks },
      { provide: TASKS, useClass: SourceTasks },
    ],
  };
  const suggesting: Extensions = suggester
    ? {
        api: proposalApi,
        controllers: [SuggestionsController],
        providers: [{ provide: SUGGESTER, useClass: suggester }],
      }
    : {};
  const service = definePlugin(
    {
      plugin: name,
      title,
      kind: 'source',
      rulesVersion,
      fetchesCommits,
      source: { entities, abilities, suggests: suggester !== undefined, scopes, forms: described },
    },
    tasks,
    builtIn,
    suggesting,
    extensions,
  );
  return { ...service, streamsData: true };
}
