import type { MetricChange, MetricName } from '@leadline/contracts';

/** Each `url` is a page of the web UI, or null without `LEADLINE_PUBLIC_URL`. */
export interface SyncNotification {
  type: 'sync.failed' | 'sync.recovered';
  project: string;
  pipelineId: number;
  status: string;
  finishedAt: string;
  message: string;
  connections: { pluginName: string; connectionId: number; name: string | null; message: string }[];
  url: string | null;
}

export interface Digest {
  type: 'digest';
  from: string;
  to: string;
  /** From 1. */
  part: number;
  parts: number;
  projects: { name: string; metrics: Record<MetricName, MetricChange>; syncFailed: boolean }[];
  url: string | null;
}

/** The body of the `json` format, from which that of `slack` is made. */
export type Notification = SyncNotification | Digest;
