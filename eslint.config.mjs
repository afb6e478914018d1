import { readdirSync } from 'node:fs';
import js from '@eslint/js';
import nx from '@nx/eslint-plugin';
import { defineConfig } from 'eslint/config';
import jest from 'eslint-plugin-jest';
import reactHooks from 'eslint-plugin-react-hooks';
import globals from 'globals';
import ts from 'typescript-eslint';

const tests = ['**/*.spec.ts', '**/*.fixture.ts'];
const services = readdirSync(new URL('apps', import.meta.url)).map((app) => `@leadline/${app}`);
const platform = ['contracts', 'platform'];
const pluginKit = [...platform, 'lake', 'sdk'];

/** What each kind of project may import. No service imports another: only the host and its tests load them. */
const allowedImports = {
  contracts: [],
  web: ['contracts'],
  tooling: [],
  embedded: [],
  simulator: [],
  platform,
  lake: platform,
  sdk: pluginKit,
  service: platform,
  plugin: pluginKit,
  testing: [...pluginKit, 'embedded'],
  host: [...pluginKit, 'embedded', 'simulator'],
  e2e: [...pluginKit, 'embedded', 'simulator', 'testing'],
};

function boundaries(allow) {
  const depConstraints = Object.entries(allowedImports).map(([source, targets]) => ({
    sourceTag: `type:${source}`,
    onlyDependOnLibsWithTags: targets.map((target) => `type:${target}`),
  }));
  return { '@nx/enforce-module-boundaries': ['error', { depConstraints, allow }] };
}

export default defineConfig(
  { ignores: ['dist', 'coverage', '.nx'] },
  js.configs.recommended,
  {
    plugins: { '@nx': nx },
    languageOptions: { globals: globals.node },
    rules: { ...boundaries([]), eqeqeq: ['error', 'smart'], 'max-lines': ['error', 300] },
  },
  {
    files: ['**/*.{ts,tsx}'],
    ignores: tests,
    extends: [ts.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
      '@typescript-eslint/no-extraneous-class': ['error', { allowWithDecorator: true }],
      // It refuses the plain objects that the ORM, Nest and Express take in place of their classes.
      '@typescript-eslint/no-unsafe-class-instance-assignment': 'off',
      '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
    },
  },
  {
    files: tests,
    extends: [ts.configs.recommended, jest.configs['flat/recommended']],
    rules: {
      ...boundaries(['@leadline/testing', '@leadline/simulator']),
      'max-lines': ['error', 450],
      'jest/expect-expect': ['error', { assertFunctionNames: ['expect', 'expect*', 'fc.assert'] }],
    },
  },
  { files: ['apps/web/src/**/*.{ts,tsx}'], extends: [reactHooks.configs.flat.recommended] },
  { files: ['*.config.*'], rules: { '@nx/enforce-module-boundaries': 'off' } },
  // Nx forbids importing an app at all, so the two projects that host services get them by name.
  { files: ['apps/cli/**'], rules: boundaries(services) },
  { files: ['apps/e2e/**', 'apps/cli/**/*.spec.ts'], rules: boundaries([...services, '@leadline/testing']) },
  // It seeds the results that reports read.
  { files: ['apps/bench/**'], rules: boundaries(['@leadline/dora']) },
);
