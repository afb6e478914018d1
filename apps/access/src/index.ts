import { accessService } from '@leadline/contracts';
import { DatabaseModule } from '@leadline/database';
import { defineService } from '@leadline/messaging';
import { Module } from '@nestjs/common';
import { AuditModule } from './audit/audit.module';
import { accessSchema } from './schema';
import { SessionsModule } from './sessions/sessions.module';
import { SignOnModule } from './sign-on/sign-on.module';
import { TokensModule } from './tokens/tokens.module';

@Module({ imports: [DatabaseModule.forRoot(accessSchema), TokensModule, SessionsModule, SignOnModule, AuditModule] })
class AccessModule {}

export const access = defineService(accessService, AccessModule);
