import { Module } from '@nestjs/common';
import { Routes } from './routes';

@Module({ providers: [Routes], exports: [Routes] })
export class RoutingModule {}
