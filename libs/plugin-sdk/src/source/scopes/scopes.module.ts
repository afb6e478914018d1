import { Module } from '@nestjs/common';
import { ConnectionsModule } from '../connections/connections.module';
import { ConversionsModule } from '../conversions/conversions.module';
import { NamesController } from './names.controller';
import { Scopes } from './scopes';
import { ScopesController } from './scopes.controller';

@Module({
  imports: [ConnectionsModule, ConversionsModule],
  controllers: [ScopesController, NamesController],
  providers: [Scopes],
  exports: [Scopes],
})
export class ScopesModule {}
