import { collectDefaultMetrics, Histogram, Registry } from 'prom-client';
import { renderProjectGauges } from './gauges';

const registry = new Registry();
let isWatchingProcess = false;

export const METRICS_MEDIA_TYPE = registry.contentType;

/** A histogram of seconds, which also counts. Its labels must take few values. */
export function timings<Label extends string>(name: string, help: string, labelNames: Label[]): Histogram<Label> {
  const buckets = [0.005, 0.025, 0.1, 0.5, 2.5, 10, 60, 600];
  return new Histogram({ name: `leadline_${name}_seconds`, help, labelNames, buckets, registers: [registry] });
}

/** This process's metrics, in Prometheus's text format. */
export async function renderMetrics(): Promise<string> {
  // Not before the first scrape, since watching the event loop costs an idle process its rest.
  if (!isWatchingProcess) collectDefaultMetrics({ register: registry });
  isWatchingProcess = true;
  const gauges = await renderProjectGauges();
  return [await registry.metrics(), ...gauges].join('');
}
