import { Module } from '@nestjs/common';
import { Proposals } from './proposals';
import { SuggestionsController } from './suggestions.controller';

@Module({ controllers: [SuggestionsController], providers: [Proposals] })
export class SuggestionsModule {}
