import { eventSchemas, parse, type EventType, type ServiceContract } from '@leadline/contracts';
import { Inject, Injectable, type PipeTransform } from '@nestjs/common';
import { CONTRACT, Message } from './message';

/** Parses every request and event with its schema, so that a handler sees only valid input. */
@Injectable()
export class ContractPipe implements PipeTransform {
  constructor(@Inject(CONTRACT) private readonly contract: ServiceContract) {}

  transform(value: unknown): unknown {
    if (!(value instanceof Message)) return value;
    const { kind, name, body } = value;
    const schema = kind === 'event' ? eventSchemas[name as EventType] : this.contract.api[name]?.input;
    if (!schema) throw new Error(`The contract of ${this.contract.name} has no endpoint "${name}"`);
    return parse(schema, body);
  }
}
