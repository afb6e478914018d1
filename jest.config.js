const { swcOptions } = require('./libs/tooling/src/compiler');

/** The end-to-end specs that fit into the five minutes of `npm test`. Most others make the slow suite. */
const QUICK_E2E = [
  ...['connections', 'pipelines', 'planning', 'projects', 'simulation'],
  ...['examples/examples', 'faults/outages', 'sources/webhook', 'web/setup'],
].map((name) => `**/apps/e2e/src/${name}.spec.ts`);

/** These do not fit into the 30 minutes of CI. `npm run test:long` runs them. */
const LONG_E2E = ['faults/crashes', 'readiness-at-scale', 'rules/random', 'sources/github-at-scale'].map(
  (name) => `**/apps/e2e/src/${name}.spec.ts`,
);

const ALL = ['**/*.spec.ts', '!**/recordings.spec.ts'];

/** Of a suite's patterns, the last that matches decides. */
const SUITES = {
  all: ALL,
  quick: [...ALL, '!**/apps/e2e/**', ...QUICK_E2E],
  slow: ['**/apps/e2e/**/*.spec.ts', ...[...QUICK_E2E, ...LONG_E2E].map((spec) => `!${spec}`)],
  long: LONG_E2E,
  recordings: ['**/recordings.spec.ts'],
};

module.exports = {
  roots: ['<rootDir>/apps', '<rootDir>/libs'],
  testMatch: SUITES[process.env.LEADLINE_RECORDINGS ? 'recordings' : (process.env.LEADLINE_SUITE ?? 'all')],
  transform: { '\\.ts$': ['@swc/jest', swcOptions] },
  globalSetup: '<rootDir>/dist/libs/testing/src/global-setup.js',
  globalTeardown: '<rootDir>/dist/libs/testing/src/global-teardown.js',
  testTimeout: 60_000,
  // Most tests wait on servers rather than compute, so two workers suit even two cores.
  maxWorkers: 2,
  workerIdleMemoryLimit: '800MB',
};
