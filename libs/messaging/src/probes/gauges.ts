import { messageOf } from '@leadline/contracts';
import type { OnModuleDestroy, OnModuleInit } from '@nestjs/common';
import { Gauge, Registry } from 'prom-client';
import { pause } from '../background';
import { log } from '../log';

/** Half of the time that Prometheus gives a scrape by default. */
const MAX_WAIT_MS = 5000;

export interface ProjectGauge {
  /** Follows `leadline_project_`. */
  name: string;
  help: string;
  /** A null has no sample. */
  values: [project: string, value: number | null][];
}

const providers = new Set<ProjectGauges>();

export function renderProjectGauges(): Promise<string[]> {
  return Promise.all([...providers].map((provider) => provider.render()));
}

/** A provider of gauges with a series per project. They are read for a scrape, unless the last reading is recent. */
export abstract class ProjectGauges implements OnModuleInit, OnModuleDestroy {
  protected abstract readonly maxAgeMs: number;
  private text = '';
  private expiresAt = 0;
  private reading = Promise.resolve();

  protected abstract read(): Promise<ProjectGauge[]>;

  onModuleInit(): void {
    providers.add(this);
  }

  onModuleDestroy(): void {
    providers.delete(this);
  }

  /** Never fails. If reading is slow, it gives the previous values; if reading fails, none. */
  async render(): Promise<string> {
    if (Date.now() >= this.expiresAt) this.reading = this.refresh();
    const done = new AbortController();
    await Promise.race([this.reading, pause(MAX_WAIT_MS, done.signal)]);
    done.abort();
    return this.text;
  }

  private async refresh(): Promise<void> {
    const startedAt = Date.now();
    this.expiresAt = Infinity;
    try {
      this.text = await textOf(await this.read());
    } catch (error) {
      this.text = '';
      log.warn({ problem: messageOf(error) }, "Could not read the projects' gauges");
    }
    this.expiresAt = startedAt + this.maxAgeMs;
  }
}

/** From a new registry, so that no series outlives its project's name. */
function textOf(gauges: ProjectGauge[]): Promise<string> {
  const registry = new Registry();
  for (const { name, help, values } of gauges) {
    const gauge = new Gauge({ name: `leadline_project_${name}`, help, labelNames: ['project'], registers: [registry] });
    for (const [project, value] of values) if (value !== null) gauge.set({ project }, value);
  }
  return registry.metrics();
}
