import type { AddressInfo } from 'node:net';
import { Failure, gatewayService, messageOf } from '@leadline/contracts';
import { checkDependencies, rootModule, type RunningService, type Service } from '@leadline/messaging';
import { NestFactory } from '@nestjs/core';
import type { NestExpressApplication } from '@nestjs/platform-express';
import { Access } from './auth/access';
import { SessionController } from './auth/session.controller';
import { SignIns } from './auth/sign-ins';
import { Tokens } from './auth/tokens';
import { SwaggerController } from './docs/swagger.controller';
import { accessLog } from './http/access-log';
import { HttpAdapter } from './http/adapter';
import { pathCheck } from './http/path-check';
import { ProblemFilter } from './http/problem.filter';
import { requestContext } from './http/request-context';
import { ForwardingController } from './routing/forwarding.controller';
import { Routes } from './routing/routes';
import { SystemController } from './system/system.controller';
import { webApp } from './web/web-app';

export const gateway: Service<RunningService & { url: string }> = {
  ...gatewayService,
  async start(settings) {
    const module = rootModule('gateway', settings, {
      controllers: [SystemController, SessionController, SwaggerController, ForwardingController],
      providers: [Access, Routes, SignIns, Tokens],
    });
    const app = await NestFactory.create<NestExpressApplication>(module, new HttpAdapter(), {
      logger: false,
      abortOnError: false,
      bodyParser: false,
    });
    app.disable('x-powered-by');
    // Answers are never stored, so hashing each would be for nothing.
    app.disable('etag');
    app.set('trust proxy', settings.get('LEADLINE_TRUSTED_PROXIES'));
    app.use(requestContext, accessLog, pathCheck, webApp());
    app.useGlobalFilters(new ProblemFilter());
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
      stop: () => app.close(),
    };
  },
};

function urlOf({ address, family, port }: AddressInfo): string {
  if (address === '0.0.0.0' || address === '::') return `http://localhost:${port}`;
  return `http://${family === 'IPv6' ? `[${address}]` : address}:${port}`;
}
