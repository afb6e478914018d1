import {
  asIssues,
  defineTool,
  endOf,
  name,
  optionalToolTime,
  secret,
  toolConnection,
  toolKey,
  toolTime,
  walkUpdates,
  z,
  type Collection,
  type RemotePage,
  type ToolClient,
  type UpdateCursor,
} from 'leadline/plugin-sdk';

const connection = toolConnection.extend({ token: secret('API token') });
const scope = z.object({ service: name });
const rules = z.object({ minUrgency: z.int().default(1).meta({ title: 'Least urgency of an incident' }) });

interface Pager {
  connection: z.infer<typeof connection>;
  scope: z.infer<typeof scope>;
  rules: z.infer<typeof rules>;
}

const alert = z.object({
  id: toolKey,
  title: z.string(),
  urgency: z.int(),
  opened: toolTime,
  closed: optionalToolTime,
});

const alerts: Collection<Pager, z.infer<typeof alert>, UpdateCursor> = {
  name: 'Alerts',
  keyOf: ({ id }) => id,
  collect: (context) =>
    walkUpdates(context, { findsDeletions: true }, ({ since, from }) =>
      context.api.pages('/alerts', alert, { query: { service: context.scope.fields.service, since }, from }),
    ),
  into: asIssues('PagerAlert', (item, { id, scope }) => ({
    id,
    issueKey: item.id,
    title: item.title,
    type: item.urgency >= scope.rules.minUrgency ? 'INCIDENT' : null,
    status: item.closed ? 'DONE' : 'TODO',
    originalStatus: item.closed ? 'closed' : 'open',
    createdDate: new Date(item.opened),
    resolutionDate: endOf(item.opened, item.closed),
    updatedDate: null,
    url: null,
    originalType: null,
    severity: null,
    resolution: null,
    labels: [],
    components: [],
    deploymentKey: null,
  })),
};

async function services(api: ToolClient, search = ''): Promise<RemotePage<Pager['scope']>> {
  const names = await api.read('/services', z.array(z.string()), { query: { search } });
  return { children: names.map((id) => ({ type: 'scope', id, name: id, fullName: id, data: { service: id } })) };
}

export const pager = defineTool({
  name: 'pager',
  title: 'Pager',
  entities: ['TICKET'],
  connection,
  scope,
  scopeKey: 'service',
  scopeModel: 'PagerService',
  optionKey: 'service',
  rules,
  api: {
    root: ({ endpoint }) => endpoint,
    signIn: ({ token }) => ({ Authorization: `Bearer ${token}` }),
    permissions: () => 'the token must read alerts',
  },
  remote: {
    test: async ({ api }) => `Found ${(await services(api)).children.length} services`,
    browse: ({ api }) => services(api),
    search: ({ api }, { search }) => services(api, search),
  },
  collections: [alerts],
});
