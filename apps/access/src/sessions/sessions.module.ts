import { Module } from '@nestjs/common';
import { TokensModule } from '../tokens/tokens.module';
import { Sessions } from './sessions';
import { SessionsController } from './sessions.controller';

@Module({ imports: [TokensModule], controllers: [SessionsController], providers: [Sessions], exports: [Sessions] })
export class SessionsModule {}
