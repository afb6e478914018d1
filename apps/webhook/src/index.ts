import { invalid, jsonSchemaOf } from '@leadline/contracts';
import { definePlugin, type Tasks } from '@leadline/plugin-sdk';
import { api, connectionForm, LOG_PATH } from './api';
import { ConnectionsModule } from './connections/connections.module';
import { DeliveriesModule } from './deliveries/deliveries.module';
import { EXAMPLES } from './deliveries/examples';
import { PlanningController } from './planning.controller';
import { RULES_VERSION, SOURCE } from './source';
import { schema } from './tables';

const noTasks: Tasks = {
  subtasksFor: () => [],
  prepare: (_task, field) => {
    throw invalid(`${field}.plugin`, 'webhook has no tasks, since its records are sent to it');
  },
};

export const webhook = definePlugin(
  {
    plugin: SOURCE.name,
    title: 'Webhook',
    kind: 'source',
    rulesVersion: RULES_VERSION,
    source: {
      entities: SOURCE.entities,
      forms: { connection: jsonSchemaOf(connectionForm) },
      issuesKey: true,
      deliveries: EXAMPLES,
      deliveryLog: LOG_PATH,
    },
  },
  noTasks,
  {
    api,
    schema,
    imports: [ConnectionsModule, DeliveriesModule],
    controllers: [PlanningController],
  },
);
