// Syncs a project through the example source and metric of docs/plugins.md, on the Leadline at this URL.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { setTimeout } from 'node:timers/promises';

const [url, token] = process.argv.slice(2);
const ALERTS = ['03', '14'].map((hour) => ({
  id: hour,
  title: 'Down',
  urgency: 3,
  opened: `2026-01-05T${hour}:00:00Z`,
}));

async function call(method, path, body) {
  const headers = { Authorization: `Bearer ${token}` };
  const response = await fetch(`${url}/api${path}`, { method, headers, body: JSON.stringify(body) });
  const text = await response.text();
  assert(response.ok, `${method} ${path}: ${text}`);
  return JSON.parse(text);
}

const tool = createServer((_, response) => response.end(JSON.stringify(ALERTS))).listen(0, '127.0.0.1');
await once(tool.unref(), 'listening');

const endpoint = `http://127.0.0.1:${tool.address().port}`;
const { id } = await call('POST', '/plugins/pager/connections', { name: 'pager', endpoint, token: 'token' });
await call('PUT', `/plugins/pager/connections/${id}/scopes`, { data: [{ service: 'checkout' }] });
const { blueprint } = await call('POST', '/projects', {
  name: 'shop',
  metrics: [{ pluginName: 'nightcalls' }],
  blueprint: { connections: [{ pluginName: 'pager', connectionId: id, scopes: [{ scopeId: 'checkout' }] }] },
});
let run = await call('POST', `/blueprints/${blueprint.id}/trigger`);
for (let seconds = 0; !run.finishedAt && seconds < 120; seconds++) {
  await setTimeout(1000);
  run = await call('GET', `/pipelines/${run.id}`);
}

assert.equal(run.status, 'TASK_COMPLETED', JSON.stringify(run));
assert.deepEqual(await call('GET', '/projects/shop/night-calls'), { calls: 1 });
