import { pageWindow, type AccessApi as Api, type AuditEntry, type Input, type Output } from '@leadline/contracts';
import { Database } from '@leadline/database';
import { wrap } from '@mikro-orm/core';
import { Controller } from '@nestjs/common';
import { EventPattern, MessagePattern } from '@nestjs/microservices';
import { AuditRecord } from './audit-record.entity';

@Controller()
export class AuditController {
  constructor(private readonly database: Database) {}

  /** An entry may come both as a request and as an event. */
  @MessagePattern('record')
  async record(entry: AuditEntry): Promise<void> {
    await this.database.em
      .qb(AuditRecord)
      .insert({ ...entry, at: new Date(entry.at) })
      .onConflict('id')
      .ignore();
  }

  @EventPattern('ChangeAudited')
  changeAudited(entry: AuditEntry): Promise<void> {
    return this.record(entry);
  }

  @MessagePattern('listAudit')
  async listAudit(paging: Input<Api['listAudit']>): Promise<Output<Api['listAudit']>> {
    const options = { orderBy: { at: 'desc', id: 'asc' }, ...pageWindow(paging) } as const;
    const [records, count] = await this.database.em.findAndCount(AuditRecord, {}, options);
    return { count, items: records.map((record) => ({ ...wrap(record).toObject(), at: record.at.toISOString() })) };
  }
}
