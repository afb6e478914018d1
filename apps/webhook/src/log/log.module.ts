import { Module } from '@nestjs/common';
import { DeliveryLog } from './delivery-log';

@Module({ providers: [DeliveryLog], exports: [DeliveryLog] })
export class LogModule {}
