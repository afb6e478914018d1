import { Module } from '@nestjs/common';
import { Results } from './results';
import { ResultsController } from './results.controller';

@Module({ controllers: [ResultsController], providers: [Results], exports: [Results] })
export class ResultsModule {}
