const path = require('node:path');
const { prepare, root } = require('./prepare');

prepare();
// npm moves to the package's folder, but a path among the arguments is relative to where the user stood.
process.chdir(process.env.INIT_CWD ?? root);
require(path.join(root, 'dist/apps/cli/src/main.js'));
