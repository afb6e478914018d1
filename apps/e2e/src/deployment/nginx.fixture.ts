import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { eventually, temporaryFolder } from '@leadline/testing';
import { describeInBrowser } from '../web/browser.fixture';
import { documented } from './examples.fixture';

const NGINX = '/usr/sbin/nginx';

if (!existsSync(NGINX)) console.warn(`There is no ${NGINX}, so the tests behind a reverse proxy are skipped.`);

/** These specs need Debian's `nginx-light`, which CI installs, and a browser. */
export const describeWithNginx = existsSync(NGINX) ? describeInBrowser : describe.skip;

/** nginx with the configuration of the docs, on a loopback port and with a self-signed certificate. */
export async function startNginx(port, gatewayUrl) {
  const folder = await temporaryFolder();
  const file = (name) => join(folder.path, name);
  const subject = ['-subj', '/CN=proxy', '-addext', 'subjectAltName=IP:127.0.0.1'];
  const output = ['-keyout', file('proxy.key'), '-out', file('proxy.crt')];
  execFileSync('openssl', ['req', '-x509', '-nodes', '-newkey', 'rsa:2048', ...subject, ...output], { stdio: 'pipe' });
  const site = documented('proxy_pass', {
    '127.0.0.1:8080': new URL(gatewayUrl).host,
    'listen 443': `listen 127.0.0.1:${port}`,
    '/etc/ssl/tools.example.com': file('proxy'),
  });
  const buffers = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map((kind) => `${kind}_temp_path ${kind};`);
  writeFileSync(
    file('nginx.conf'),
    `daemon off; master_process off; pid nginx.pid; events {} http { access_log off; ${buffers.join(' ')}\n${site}}`,
  );
  const nginx = spawn(NGINX, ['-p', folder.path, '-c', 'nginx.conf', '-e', 'stderr'], { stdio: 'inherit' });
  const exited = once(nginx, 'exit');
  await eventually(async () => {
    const socket = connect(port, '127.0.0.1');
    await once(socket, 'connect');
    socket.destroy();
  });
  return {
    certificate: file('proxy.crt'),
    async stop() {
      nginx.kill();
      await exited;
      await folder.remove();
    },
  };
}
