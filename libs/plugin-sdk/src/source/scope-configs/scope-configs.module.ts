import { Module } from '@nestjs/common';
import { ConnectionsModule } from '../connections/connections.module';
import { ConversionsModule } from '../conversions/conversions.module';
import { ScopeConfigs } from './scope-configs';
import { ScopeConfigsController } from './scope-configs.controller';

@Module({
  imports: [ConnectionsModule, ConversionsModule],
  controllers: [ScopeConfigsController],
  providers: [ScopeConfigs],
  exports: [ScopeConfigs],
})
export class ScopeConfigsModule {}
