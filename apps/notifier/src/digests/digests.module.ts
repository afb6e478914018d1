import { Module } from '@nestjs/common';
import { DeliveriesModule } from '../deliveries/deliveries.module';
import { Digests } from './digests';

@Module({ imports: [DeliveriesModule], providers: [Digests] })
export class DigestsModule {}
