import {
  PLUGIN_PROTOCOL,
  publishedRoutes,
  type Api,
  type Input,
  type Manifest,
  type pluginApi,
  type PluginFacts,
} from '@leadline/contracts';
import { DatabaseModule, type Schema } from '@leadline/database';
import { LakeModule } from '@leadline/lake';
import { defineService, PluginDirectory, type Service } from '@leadline/messaging';
import { Controller, Inject, Module, type ModuleMetadata, type OnApplicationBootstrap } from '@nestjs/common';
import { MessagePattern } from '@nestjs/microservices';
import { CurrentProjects } from './metric/current-project';
import { withSharedRules } from './rules-version';
import { RULES_VERSION, TaskWorker } from './tasks/task-worker';
import { TASKS, type Tasks } from './tasks/tasks';

/** What a plugin may add to what the SDK gives it. Endpoints with a `route` appear on the gateway. */
export interface Extensions extends Pick<ModuleMetadata, 'imports' | 'controllers' | 'providers'> {
  api?: Api;
  /** Its own tables, behind the `Database` provider. */
  schema?: Schema;
}

const MANIFEST = Symbol('Manifest');

@Controller()
class TasksController {
  constructor(@Inject(TASKS) private readonly tasks: Pick<Tasks, 'prepare'>) {}

  @MessagePattern('checkTasks')
  checkTasks({ tasks }: Input<typeof pluginApi.checkTasks>): void {
    for (const { task, field } of tasks) this.tasks.prepare(task, field);
  }
}

/** The root module of every plugin. */
@Module({ imports: [LakeModule], controllers: [TasksController], providers: [TaskWorker, CurrentProjects] })
class PluginModule implements OnApplicationBootstrap {
  constructor(
    @Inject(MANIFEST) private readonly manifest: Manifest,
    private readonly directory: PluginDirectory,
  ) {}

  /** After its migrations, and just before it answers requests. */
  onApplicationBootstrap(): Promise<void> {
    return this.directory.announce(this.manifest);
  }
}

export function definePlugin(facts: Omit<PluginFacts, 'subtasks'>, tasks: Tasks, ...parts: Extensions[]): Service {
  const contract = {
    name: facts.plugin,
    api: Object.fromEntries(parts.flatMap(({ api = {} }) => Object.entries(api))),
  };
  const rulesVersion = withSharedRules(facts.rulesVersion);
  const manifest = (): Manifest => ({
    ...facts,
    protocol: PLUGIN_PROTOCOL,
    rulesVersion,
    subtasks: tasks.subtasksFor(),
    routes: publishedRoutes(contract),
  });
  return defineService(contract, {
    module: PluginModule,
    imports: parts.flatMap(({ schema, imports = [] }) =>
      schema ? [DatabaseModule.forRoot(schema), ...imports] : imports,
    ),
    controllers: parts.flatMap(({ controllers = [] }) => controllers),
    providers: [
      { provide: MANIFEST, useFactory: manifest },
      { provide: TASKS, useValue: tasks },
      { provide: RULES_VERSION, useValue: rulesVersion },
      ...(tasks.provider ? [tasks.provider] : []),
      ...parts.flatMap(({ providers = [] }) => providers),
    ],
  });
}
