import { taskTargetOf } from './names';

const names = {
  connections: [
    {
      pluginName: 'forge',
      connectionId: 1,
      name: 'Code',
      scopes: [
        { scopeId: '1', name: 'shop/search' },
        { scopeId: '7', name: 'shop/app' },
      ],
    },
    { pluginName: 'git', connectionId: 1, name: 'Mirror', scopes: [{ scopeId: 'a:b', name: 'tools' }] },
  ],
};

it.each([
  ['forge', { connectionId: 1, projectId: 7, after: '2026' }, ['Code', 'shop/app', { after: '2026' }]],
  ['git', { repoId: 'forge:Project:1:7', url: '/app' }, ['Code', 'shop/app', { url: '/app' }]],
  ['git', { repoId: 'git:Repo:1:a:b' }, ['Mirror', 'tools', {}]],
  ['forge', { connectionId: 1, projectId: 8 }, ['Code', undefined, { projectId: 8 }]],
  ['forge', { connectionId: 2, projectId: 7 }, [undefined, undefined, { connectionId: 2, projectId: 7 }]],
  ['metric', { projectName: 'shop' }, [undefined, undefined, { projectName: 'shop' }]],
])('names the task %s %j', (plugin, sent, [connection, scope, options]) => {
  expect(taskTargetOf({ plugin, options: sent }, names)).toEqual({ connection, scope, options });
});
