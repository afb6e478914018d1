// tsc leaves aliases in the declarations that it writes, and they mean nothing outside this repository.
const fs = require('node:fs');
const path = require('node:path');

const TYPES = 'dist/types';

for (const name of fs.readdirSync(TYPES, { recursive: true, encoding: 'utf8' }).filter((n) => n.endsWith('.d.ts'))) {
  const file = path.join(TYPES, name);
  const up = path.relative(path.dirname(file), TYPES);
  fs.writeFileSync(file, fs.readFileSync(file, 'utf8').replaceAll(/(?<=['"])@leadline\/([\w-]+)/g, `${up}/$1/src`));
}
