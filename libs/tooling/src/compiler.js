const fs = require('node:fs');
const path = require('node:path');

const root = path.resolve(__dirname, '../../..');
const { paths } = JSON.parse(fs.readFileSync(path.join(root, 'tsconfig.base.json'), 'utf8')).compilerOptions;

/**
 * For the build and for jest. swc, because Nest needs the decorator metadata that esbuild drops.
 * @type {import('@swc/core').Options}
 */
const swcOptions = {
  swcrc: false,
  // The annotation lets an ES module import the SDK's exports by name.
  module: { type: 'commonjs', exportInteropAnnotation: true },
  jsc: {
    target: 'es2022',
    parser: { syntax: 'typescript', decorators: true },
    transform: { legacyDecorator: true, decoratorMetadata: true },
    // Aliases become relative paths, so `dist` runs anywhere with no loader.
    baseUrl: root,
    paths,
  },
};

module.exports = { swcOptions };
