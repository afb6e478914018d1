import { DatabaseModule } from '@leadline/database';
import { defineService } from '@leadline/messaging';
import { Module } from '@nestjs/common';
import { DigestsModule } from './digests/digests.module';
import { notifierSchema } from './schema';
import { SyncsModule } from './syncs/syncs.module';

@Module({ imports: [DatabaseModule.forRoot(notifierSchema), SyncsModule, DigestsModule] })
class NotifierModule {}

export const notifier = defineService({ name: 'notifier', api: {} }, NotifierModule);
