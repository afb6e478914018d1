import { ProjectGauges } from './gauges';
import { renderMetrics } from './metrics';

class Apples extends ProjectGauges {
  maxAgeMs = 60_000;
  read = jest.fn();
}

let apples, now;

const give = (...values) => apples.read.mockResolvedValue([{ name: 'apples', help: 'Apples', values }]);
const samples = async () => (await renderMetrics()).split('\n').filter((line) => line.startsWith('leadline_project_'));

beforeEach(() => {
  now = Date.now();
  jest.spyOn(Date, 'now').mockImplementation(() => now);
  apples = new Apples();
  apples.onModuleInit();
});
afterEach(() => {
  apples.onModuleDestroy();
  jest.restoreAllMocks();
});

it('escapes names, and has no sample for an unknown value', async () => {
  give(['a "b" \\', 0], ['unknown', null]);

  expect(await samples()).toEqual(['leadline_project_apples{project="a \\"b\\" \\\\"} 0']);
});

it('reads once a minute, and then drops the series of an old name', async () => {
  give(['shop', 1]);
  await Promise.all([samples(), samples()]);
  give(['store', 1]);

  now += 59_000;
  expect(await samples()).toEqual(['leadline_project_apples{project="shop"} 1']);
  now += 1000;
  expect(await samples()).toEqual(['leadline_project_apples{project="store"} 1']);
  expect(apples.read).toHaveBeenCalledTimes(2);
});

it('serves the other metrics, and no old values, when reading fails', async () => {
  give(['shop', 1]);
  await samples();
  apples.read.mockRejectedValue(new Error('PostgreSQL is down'));
  now += 60_000;

  expect(await renderMetrics()).toContain('process_resident_memory_bytes');
  expect(await samples()).toEqual([]);
  expect(apples.read).toHaveBeenCalledTimes(2);
});
