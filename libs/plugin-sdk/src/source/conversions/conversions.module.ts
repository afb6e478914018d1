import { OutboxModule } from '@leadline/outbox';
import { Module } from '@nestjs/common';
import { Conversions } from './conversions';
import { ScopeResolver } from './scope-resolver';

@Module({ imports: [OutboxModule], providers: [Conversions, ScopeResolver], exports: [Conversions, ScopeResolver] })
export class ConversionsModule {}
