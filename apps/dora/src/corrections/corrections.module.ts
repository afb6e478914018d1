import { OutboxModule } from '@leadline/outbox';
import { Module } from '@nestjs/common';
import { Corrections } from './corrections';
import { CorrectionsController } from './corrections.controller';

@Module({
  imports: [OutboxModule],
  controllers: [CorrectionsController],
  providers: [Corrections],
  exports: [Corrections],
})
export class CorrectionsModule {}
