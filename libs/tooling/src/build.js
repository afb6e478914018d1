// The `build` target of one project. Nx's own swc executor leaves aliases as they are, which Node cannot resolve.
const fs = require('node:fs');
const path = require('node:path');
const { transformFileSync } = require('@swc/core');
const { swcOptions } = require('./compiler');

const [project = ''] = process.argv.slice(2);
const sources = fs.readdirSync(path.join(project, 'src'), { recursive: true, encoding: 'utf8' });
const output = path.join('dist', project);

fs.rmSync(output, { recursive: true, force: true });
for (const file of sources.filter((name) => /(?<!\.spec|\.fixture)\.ts$/.test(name))) {
  const target = path.join(output, 'src', file.replace(/\.ts$/, '.js'));
  fs.mkdirSync(path.dirname(target), { recursive: true });
  fs.writeFileSync(target, transformFileSync(path.resolve(project, 'src', file), swcOptions).code);
}
// The CLI finds the plugins by their tags.
fs.copyFileSync(path.join(project, 'project.json'), path.join(output, 'project.json'));
