import { once } from 'node:events';
import { createServer } from 'node:http';
import { smartHttp } from '@leadline/simulator';

const servers = [];

afterEach(() => {
  for (const server of servers.splice(0)) server.close().closeAllConnections();
});

/** Listens on loopback until the test ends. */
export async function serve(handler) {
  const requests = [];
  const server = createServer((request, response) => {
    requests.push(request);
    handler(request, response);
  });
  servers.push(server);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return { url: `http://127.0.0.1:${server.address().port}`, requests };
}

/** Serves a repository at `/.git`, behind Basic authentication. */
export function gitBackend(folder, { username, password }) {
  return (request, response) => {
    if (request.headers.authorization !== `Basic ${btoa(`${username}:${password}`)}`) {
      return response.writeHead(401, { 'WWW-Authenticate': 'Basic' }).end();
    }
    smartHttp(folder)(request, response);
  };
}

/** Serves a repository to anyone, as a forge would, and gives its URL. */
export async function remoteOf(git) {
  await git.git(['config', 'uploadpack.allowFilter', 'true']);
  return `${(await serve(smartHttp(git.path))).url}/.git`;
}
