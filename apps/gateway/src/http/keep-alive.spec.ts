import { once } from 'node:events';
import { createServer } from 'node:http';
import { connect } from 'node:net';
import { keepConnectionsAlive } from './keep-alive';

it('outlasts a minute of silence, yet closes as soon as the last request is answered', async () => {
  const server = createServer();
  const closePromptly = keepConnectionsAlive(server);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const open = async () => {
    const socket = connect(server.address().port, '127.0.0.1');
    await once(server, 'connection');
    return socket.resume();
  };
  const [unused, busy] = [await open(), await open()];
  let received = '';
  busy.on('data', (chunk) => (received += chunk)).write('GET / HTTP/1.1\r\nHost: leadline\r\n\r\n');
  const [, response] = await once(server, 'request');

  const closed = closePromptly(() => new Promise((resolve) => server.close(resolve)));
  await once(unused, 'close');
  response.end('answered');
  await Promise.all([closed, once(busy, 'close')]);

  expect(received).toMatch(/Keep-Alive: timeout=75\r\n.*answered$/s);
  expect(server.headersTimeout).toBeGreaterThan(60_000);
}, 30_000);
