// A container's health check. Not `fetch`, whose loading would be most of its cost.
const http = require('node:http');

http
  .get({ host: '127.0.0.1', port: process.env.LEADLINE_PROBE_PORT, path: '/readyz' }, (response) => {
    process.exitCode = response.statusCode === 200 ? 0 : 1;
    response.pipe(process.stdout);
  })
  .on('error', (error) => {
    process.exitCode = 1;
    console.log(error.message);
  });
