import { Failure, gatewayService, publishedRoutes, Settings, type JsonObject } from '@leadline/contracts';
import { Controller, Get, Header, Param, Res } from '@nestjs/common';
import type { Response } from 'express';
import { Access } from '../auth/access.guard';
import { Routes } from '../routing/routes';
import { openApiDocument } from './openapi';

const ASSETS = ['swagger-ui.css', 'swagger-ui-bundle.js'];

const PAGE = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<title>Leadline API</title>
<link rel="stylesheet" href="swagger-ui.css">
<div id="docs"></div>
<script src="swagger-ui-bundle.js"></script>
<script src="start.js"></script>
</html>`;

@Controller('api/swagger')
@Access('public')
export class SwaggerController {
  constructor(
    private readonly routes: Routes,
    private readonly settings: Settings,
  ) {}

  @Get('index.html')
  page(): string {
    return PAGE;
  }

  @Get('start.js')
  @Header('Content-Type', 'text/javascript')
  start(): string {
    return `SwaggerUIBundle({ url: 'doc.json', dom_id: '#docs', docExpansion: 'none' });`;
  }

  @Get('doc.json')
  async document(): Promise<JsonObject> {
    const { routes } = await this.routes.current();
    return openApiDocument([...publishedRoutes(gatewayService), ...routes], this.settings.basePath);
  }

  @Get(':asset')
  asset(@Param('asset') asset: string, @Res() response: Response): void {
    if (!ASSETS.includes(asset))
      throw new Failure('notFound', `Swagger is at ${this.settings.basePath}/api/swagger/index.html`);
    // The install may lie below a folder such as `.npm`.
    response.sendFile(require.resolve(`swagger-ui-dist/${asset}`), { dotfiles: 'allow' });
  }
}
