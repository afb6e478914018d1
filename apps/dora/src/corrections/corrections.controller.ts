import type { Correction, DoraApi, Input, Output } from '@leadline/contracts';
import { Controller } from '@nestjs/common';
import { MessagePattern } from '@nestjs/microservices';
import type { CorrectionEntity } from './correction.entity';
import { Corrections } from './corrections';

function viewOf(correction: CorrectionEntity): Correction {
  const { id, action, reason, status, createdAt, record, deployment = null, recoveredAt } = correction;
  const times = { createdAt: createdAt.toISOString(), recoveredAt: recoveredAt?.toISOString() ?? null };
  return { id, action, reason, status, record, deployment, ...times };
}

@Controller()
export class CorrectionsController {
  constructor(private readonly corrections: Corrections) {}

  @MessagePattern('listCorrections')
  async list({ name, ...paging }: Input<DoraApi['listCorrections']>): Promise<Output<DoraApi['listCorrections']>> {
    const [items, count] = await this.corrections.page(name, paging);
    return { count, items: items.map(viewOf) };
  }

  @MessagePattern('addCorrection')
  async add({ name, body }: Input<DoraApi['addCorrection']>): Promise<Correction> {
    return viewOf(await this.corrections.add(name, body));
  }

  @MessagePattern('undoCorrection')
  async undo({ name, id }: Input<DoraApi['undoCorrection']>): Promise<Correction> {
    return viewOf(await this.corrections.undo(name, id));
  }
}
