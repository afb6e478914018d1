import type { AddressInfo } from 'node:net';
import { Failure, gatewayService, messageOf } from '@leadline/contracts';
import { checkDependencies, rootModule, type RunningService, type Service } from '@leadline/messaging';
import { NestFactory } from '@nestjs/core';
import type { NestExpressApplication } from '@nestjs/platform-express';
import { GatewayModule } from './gateway.module';
import { keepConnectionsAlive } from './http/keep-alive';
import { accessLog, pathCheck, requestContext, stripBasePath } from './http/middleware';
import { webApp } from './web/web-app';

export const gateway: Service<RunningService & { url: string }> = {
  ...gatewayService,
  async start(settings) {
    const withoutBasePath = stripBasePath(settings.basePath);
    const app = await NestFactory.create<NestExpressApplication>(rootModule('gateway', settings, GatewayModule), {
      logger: false,
      abortOnError: false,
      bodyParser: false,
    });
    app.disable('x-powered-by');
    // Answers are never stored, so hashing each would be for nothing.
    app.disable('etag');
    app.set('trust proxy', settings.get('LEADLINE_TRUSTED_PROXIES'));
    app.use(withoutBasePath, requestContext, accessLog, pathCheck, webApp(settings));
    const closePromptly = keepConnectionsAlive(app.getHttpServer());
    const [host, port] = [settings.get('HOST'), settings.get('PORT')];
    await app.listen(port, host).catch(async (error: unknown) => {
      await app.close();
      throw new Failure(
        'conflict',
        `Cannot listen on ${host}:${port} (${messageOf(error)}). Set PORT or HOST to choose another.`,
      );
    });
    return {
      url: urlOf(app.getHttpServer().address() as AddressInfo),
      checkReady: () => checkDependencies(app),
      stop: () => closePromptly(() => app.close()),
    };
  },
};

function urlOf({ address, family, port }: AddressInfo): string {
  if (address === '0.0.0.0' || address === '::') return `http://localhost:${port}`;
  return `http://${family === 'IPv6' ? `[${address}]` : address}:${port}`;
}
