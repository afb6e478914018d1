import { parse, queuedTask, type QueuedTask } from '@leadline/contracts';
import { Injectable, type BeforeApplicationShutdown } from '@nestjs/common';
import { RetentionPolicy, type JsMsg } from 'nats';
import { Background } from '../background';
import { decode, encode } from '../codec';
import { InFlight } from '../in-flight';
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
  /** Lets another task start while this one waits. It then goes on at once, and no more start until enough have ended. */
  withoutSlot: (wait: Promise<void>) => Promise<void>;
}

/** A work queue per plugin. It only hands tasks out: the runner's tables say what is due and who holds it. */
@Injectable()
export class TaskQueue implements BeforeApplicationShutdown {
  private readonly taken = new InFlight();
  private readonly slots = new InFlight();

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

  /** Takes one of this plugin's tasks whenever fewer than `concurrency` are at work. `handle` must not reject. */
  work(concurrency: number, handle: (delivery: Delivery, stopping: AbortSignal) => Promise<void>): void {
    const plugin = this.bus.serviceName;
    const subscription = { stream: STREAM, consumer: plugin, subject: `task.${plugin}` };
    this.background.repeat('take tasks', 100, (stopping) =>
      pull(this.bus.connection, subscription, stopping, (message) => {
        const delivery = this.deliveryOf(message);
        const handled = withLogContext({ correlationId: delivery.task.correlationId }, () =>
          handle(delivery, stopping),
        );
        void this.taken.track(this.slots.track(keepingAlive(message, handled)));
        return this.slots.fewerThan(concurrency);
      }),
    );
  }

  beforeApplicationShutdown(): Promise<void> {
    return this.taken.none();
  }

  private deliveryOf(message: JsMsg): Delivery {
    let waits = 0;
    return {
      task: parse(queuedTask, decode(message.data)),
      accept: () => message.ack(),
      postpone: () => message.nak(POSTPONE_MS),
      withoutSlot: (wait) => {
        if (waits++ === 0) this.slots.add(-1);
        return wait.finally(() => {
          if (--waits === 0) this.slots.add(1);
        });
      },
    };
  }
}
