import { setTimeout } from 'node:timers/promises';
import { messageOf, runnerService, Settings, type QueuedTask, type Request, type RunnerApi } from '@leadline/contracts';
import { Bus, log, pause, TaskQueue, timings, type Delivery } from '@leadline/messaging';
import { Inject, Injectable, type OnModuleInit, type Type } from '@nestjs/common';
import { ModuleRef } from '@nestjs/core';
import { endingAfter, type Attempt } from './ending';
import { TaskReport } from './task-report';
import { TASKS, type PreparedTask, type TaskContext, type Tasks } from './tasks';

const HEARTBEAT_MS = 500;
const RETRY_MS = 500;

const tasksRun = timings('task', 'Tasks that a plugin ran', ['plugin', 'outcome']);

export const RULES_VERSION = Symbol('RulesVersion');

type FinalReport = Request<RunnerApi['finishTask']>;

/** Takes this plugin's tasks off their queue, claims each from the runner, runs it and reports back. */
@Injectable()
export class TaskWorker implements OnModuleInit {
  constructor(
    @Inject(TASKS) private readonly tasks: Pick<Tasks, 'prepare'>,
    @Inject(RULES_VERSION) private readonly rulesVersion: number,
    private readonly queue: TaskQueue,
    private readonly bus: Bus,
    private readonly settings: Settings,
    private readonly providers: ModuleRef,
  ) {}

  onModuleInit(): void {
    this.queue.work(this.settings.get('LEADLINE_TASK_CONCURRENCY'), (delivery, stopping) =>
      this.take(delivery, stopping),
    );
  }

  private async take(delivery: Delivery, stopping: AbortSignal): Promise<void> {
    const { task, accept, postpone } = delivery;
    const prepared = this.prepare(task);
    const claim = await this.bus
      .call(runnerService, 'claimTask', {
        id: task.id,
        lockKey: prepared.lockKey(task.projectId),
        rulesVersion: this.rulesVersion,
      })
      .catch(() => undefined);
    if (!claim || claim.outcome === 'locked') {
      postpone();
      return;
    }
    accept();
    if (claim.outcome !== 'granted') return;
    const stop = tasksRun.startTimer({ plugin: task.plugin });
    const ending = await this.run(delivery, { outageMs: 0, ...claim }, prepared, stopping);
    stop({ outcome: ending.outcome });
    await this.report(ending, stopping);
  }

  /** A task that cannot be prepared is still claimed, so that it fails with the reason. */
  private prepare(task: QueuedTask): PreparedTask {
    try {
      return this.tasks.prepare(task, 'task');
    } catch (error) {
      return { lockKey: () => `task/${task.id}`, run: () => Promise.reject(new Error(messageOf(error))) };
    }
  }

  private async run(
    delivery: Delivery,
    attempt: Attempt,
    prepared: PreparedTask,
    stopping: AbortSignal,
  ): Promise<FinalReport> {
    const report = new TaskReport();
    if (attempt.outageMs > 0) report.warn('Started again after an outage');
    const state = (): Request<RunnerApi['heartbeat']> => ({
      id: delivery.task.id,
      attempt: attempt.attempt,
      ...report.snapshot(),
    });
    const cancellation = new AbortController();
    const cancel = (): void => cancellation.abort();
    stopping.addEventListener('abort', cancel);
    if (stopping.aborted) cancel();
    const heartbeat = setInterval(() => {
      // A missed heartbeat is no reason to stop: the runner says so once the task is no longer ours.
      this.bus.call(runnerService, 'heartbeat', state()).then(
        ({ carryOn }) => carryOn || cancel(),
        () => undefined,
      );
    }, HEARTBEAT_MS);
    try {
      const context = { ...this.contextOf(delivery, report, cancellation.signal), isRetry: attempt.attempt > 1 };
      await prepared.run(context, (...step) => report.beginSubtask(...step));
      report.complete();
      return { ...state(), outcome: 'completed', message: '' };
    } catch (error) {
      if (cancellation.signal.aborted) return { ...state(), outcome: 'interrupted', message: '' };
      return { ...state(), ...endingAfter(error, attempt, this.settings.get('LEADLINE_PLUGIN_WAIT_SECONDS') * 1000) };
    } finally {
      clearInterval(heartbeat);
      stopping.removeEventListener('abort', cancel);
    }
  }

  private contextOf({ task, withoutSlot }: Delivery, report: TaskReport, signal: AbortSignal): TaskContext {
    return {
      projectId: task.projectId,
      sync: task.sync,
      trigger: task.trigger,
      signal,
      wait: (ms) => withoutSlot(setTimeout(ms, undefined, { signal })),
      changed: () => undefined,
      progress: (finished, total) => report.countRecords(finished, total),
      warn: (message) => report.warn(message),
      resolve: (token) => this.providers.get(token as Type, { strict: false }),
    };
  }

  /** Tries until the runner has it. If the service stops first, the lease runs out and the task runs again. */
  private async report(ending: FinalReport, stopping: AbortSignal): Promise<void> {
    log.info({ taskId: ending.id, outcome: ending.outcome, problem: ending.message || undefined }, 'A task ended');
    do {
      try {
        await this.bus.call(runnerService, 'finishTask', ending);
        return;
      } catch {
        await pause(RETRY_MS, stopping);
      }
    } while (!stopping.aborted);
  }
}
