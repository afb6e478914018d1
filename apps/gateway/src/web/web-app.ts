import { randomBytes } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import path from 'node:path';
import { Failure, type Settings } from '@leadline/contracts';
import express, { Router, type Response } from 'express';

// This file lies four folders below the root as source, and five when built.
const WEB = path.resolve(__dirname, '../../../..', __filename.endsWith('.ts') ? 'dist' : '.', 'apps/web');

/** The component library adds style elements as it runs, and the nonce admits those alone. */
function policyWith(nonce: string): string {
  return [
    "default-src 'none'",
    "script-src 'self'",
    `style-src 'self' 'nonce-${nonce}'`,
    "img-src 'self' data:",
    "font-src 'self'",
    "connect-src 'self'",
    "base-uri 'none'",
    "form-action 'self'",
    "frame-ancestors 'none'",
  ].join('; ');
}

/** The build's paths are relative, and the page is served at any depth. A `<base>` element would need a looser policy. */
function withAddress(page: string, settings: Settings): string {
  const publicUrl = encodeURIComponent(settings.get('LEADLINE_PUBLIC_URL') ?? '');
  return page
    .replaceAll('"./assets/', `"${settings.basePath}/assets/`)
    .replace('name="public-url" content=""', `name="public-url" content="${publicUrl}"`);
}

async function sendPage(response: Response, settings: Settings): Promise<void> {
  const page = await readFile(path.join(WEB, 'index.html'), 'utf8').catch(() => {
    throw new Failure('notFound', 'The web UI is not built. Run `npm run build`.');
  });
  const nonce = randomBytes(16).toString('base64');
  response.set({ 'Content-Security-Policy': policyWith(nonce), 'Referrer-Policy': 'no-referrer' });
  response.type('html').send(withAddress(page, settings).replaceAll('STYLE_NONCE', nonce));
}

/** The UI's files, and its one page for every other path outside the API. */
export function webApp(settings: Settings): Router {
  // Their names hold a hash of their content.
  const setHeaders = (response: Response): Response =>
    response.set('Cache-Control', 'public, max-age=31536000, immutable');
  return Router()
    .use('/assets', express.static(path.join(WEB, 'assets'), { setHeaders, index: false, redirect: false }))
    .get(/^\/(?!(api|assets)(\/|$))/, (_, response) => sendPage(response, settings));
}
