import { Controller } from '@nestjs/common';
import {
  Bus,
  currentProject,
  Database,
  defineMetric,
  defineTasks,
  Events,
  Handler,
  http,
  Lake,
  migration,
  name,
  parse,
  projectService,
  z,
  type TaskContext,
} from 'leadline/plugin-sdk';

const PLUGIN = 'nightcalls';
const settings = z.strictObject({ morning: z.int().min(1).max(23).default(6).meta({ title: 'Night ends (UTC)' }) });

async function countCalls({ task, projectName }: { task: TaskContext; projectName: string }): Promise<void> {
  const { project, scopes, metrics } = await currentProject(task, projectName);
  const { morning } = parse(settings, metrics.find(({ pluginName }) => pluginName === PLUGIN)?.pluginOption ?? {});
  const incidents = await task.resolve(Lake).activity.incidents(scopes);
  const calls = incidents.filter(({ createdDate }) => createdDate.getUTCHours() < morning).length;
  await task
    .resolve(Database)
    .query('insert into counts values ($1, $2) on conflict (project_id) do update set calls = $2', [project.id, calls]);
}

@Controller()
class CallsController {
  constructor(
    private readonly database: Database,
    private readonly bus: Bus,
    events: Events,
  ) {
    events.subscribe({
      async ProjectDeleted({ project }) {
        await database.query('delete from counts where project_id = $1', [project.id]);
      },
    });
  }

  @Handler()
  async getCalls(key: { name: string }): Promise<{ calls: number | null }> {
    const { project } = await this.bus.call(projectService, 'identify', key);
    const sql = 'select calls from counts where project_id = $1';
    const [row] = await this.database.query<{ calls: number }>(sql, [project.id]);
    return row ?? { calls: null };
  }
}

export const nightCalls = defineMetric({
  name: PLUGIN,
  title: 'Night calls',
  isProjectMetric: true,
  runAfter: [],
  requiredDataEntities: [{ model: 'incidents', description: 'Incidents to count', optional: false }],
  settings,
  plan: ({ projectName }) => [[{ plugin: PLUGIN, options: { projectName } }]],
  tasks: defineTasks({
    options: z.strictObject({ projectName: name }),
    lockKey: ({ projectName }) => projectName,
    open: ({ projectName }, task) => ({ projectName, task }),
    subtasks: [{ name: 'countCalls', run: countCalls }],
  }),
  schema: {
    name: PLUGIN,
    entities: [],
    migrations: [migration('0001-counts', 'create table counts (project_id int primary key, calls int not null)')],
  },
  controllers: [CallsController],
  api: {
    getCalls: {
      route: http('GET', '/projects/:name/night-calls', 'Count the incidents that began at night', {
        access: 'viewer',
      }),
      input: z.object({ name }),
      output: z.object({ calls: z.int().nullable() }),
    },
  },
});
