import { Settings } from '@leadline/contracts';
import { Database } from '@leadline/database';
import { createDatabase } from '@leadline/testing';
import { Deliveries } from '../deliveries/deliveries';
import { notifierSchema } from '../schema';
import { SyncsController } from './syncs.controller';

const [OK, FAILED, PARTIAL] = ['TASK_COMPLETED', 'TASK_FAILED', 'TASK_PARTIAL'];

let database, project, controller;
let projects = 0;

/** Its background work never starts, so what it would send stays in the table. */
const controllerWith = (environment) =>
  new SyncsController(database, new Deliveries(database, new Settings(environment), { repeat: () => undefined }), null);
const end = (sequence, status, finishedAt = new Date().toISOString()) =>
  controller.ended({ project, sequence, pipelineId: sequence, status, finishedAt, message: '', connections: [] });

async function queued() {
  const rows = await database.query('select notification from deliveries order by id');
  return rows.map(({ notification: { type, pipelineId } }) => `${type} ${pipelineId}`);
}

beforeAll(async () => (database = await Database.open(await createDatabase(), notifierSchema)));
beforeEach(async () => {
  project = { id: ++projects, name: 'shop', revision: 1 };
  controller = controllerWith({ LEADLINE_NOTIFY_URL: 'http://127.0.0.1/hook' });
  await database.query('delete from deliveries');
});
afterAll(() => database.close());

it('tells only of changes', async () => {
  for (const [index, status] of [OK, FAILED, PARTIAL, FAILED, OK, OK, PARTIAL].entries()) await end(index + 1, status);

  expect(await queued()).toEqual(['sync.failed 2', 'sync.recovered 5', 'sync.failed 7']);
});

it('ignores an event that is repeated, even at once, or late', async () => {
  await Promise.all([end(2, FAILED), end(2, FAILED), end(2, FAILED)]);
  await end(1, OK);

  expect(await queued()).toEqual(['sync.failed 2']);
});

it('ignores an old sync, and one of a deleted project', async () => {
  await end(1, FAILED, '2020-01-01T00:00:00.000Z');
  await controller.deleted({ project });
  await end(2, FAILED);

  expect(await queued()).toEqual([]);
});

it('tells of a failure that follows a recovery which was too old to send', async () => {
  await end(1, FAILED);
  await end(2, OK, '2020-01-01T00:00:00.000Z');
  await end(3, FAILED);

  expect(await queued()).toEqual(['sync.failed 1', 'sync.failed 3']);
});

it('keeps nothing without a URL, and tells of a lasting failure once it has one', async () => {
  const withUrl = controller;
  controller = controllerWith({});
  await end(1, FAILED);
  controller = withUrl;
  await end(2, FAILED);

  expect(await queued()).toEqual(['sync.failed 2']);
});
