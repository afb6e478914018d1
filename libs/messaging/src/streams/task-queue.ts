import { parse, queuedTask, type QueuedTask } from '@leadline/contracts';
import { Injectable } from '@nestjs/common';
import { RetentionPolicy } from 'nats';
import { Background } from '../background';
import { decode, encode } from '../codec';
import { withLogContext } from '../log';
import { Bus } from '../rpc/bus';
import { ensureStream, keepingAlive, pull, type StreamDefinition } from './jetstream';

const STREAM: StreamDefinition = { name: 'TASKS', subjects: ['task.*'], retention: RetentionPolicy.Workqueue };
const POSTPONE_MS = 300;

export interface Delivery {
  task: QueuedTask;
  /** Takes the task off the queue. */
  accept: () => void;
  /** Leaves it for later, or for another replica. */
  postpone: () => void;
}

/** A work queue per plugin. It only hands tasks out: the runner's tables say what is due and who holds it. */
@Injectable()
export class TaskQueue {
  constructor(
    private readonly bus: Bus,
    private readonly background: Background,
  ) {}

  async publish(tasks: QueuedTask[]): Promise<void> {
    const jetstream = this.bus.connection.jetstream();
    await ensureStream(this.bus.connection, STREAM);
    await Promise.all(tasks.map((task) => jetstream.publish(`task.${task.plugin}`, encode(task))));
  }

  async pluginsWithWork(): Promise<string[]> {
    const { state } = await ensureStream(this.bus.connection, STREAM, 'task.*');
    return Object.keys(state.subjects ?? {}).map((subject) => subject.slice('task.'.length));
  }

  /** Works on up to `concurrency` of this plugin's tasks at a time. */
  work(concurrency: number, handle: (delivery: Delivery, stopping: AbortSignal) => Promise<void>): void {
    const plugin = this.bus.serviceName;
    const subscription = { stream: STREAM, consumer: plugin, subject: `task.${plugin}` };
    for (let slot = 0; slot < concurrency; slot++) {
      this.background.repeat('take tasks', 100, (stopping) =>
        pull(this.bus.connection, subscription, stopping, (message) => {
          const task = parse(queuedTask, decode(message.data));
          const delivery = { task, accept: () => message.ack(), postpone: () => message.nak(POSTPONE_MS) };
          return keepingAlive(
            message,
            withLogContext({ correlationId: task.correlationId }, () => handle(delivery, stopping)),
          );
        }),
      );
    }
  }
}
