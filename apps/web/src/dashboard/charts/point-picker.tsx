import type { DoraBucket } from '@leadline/contracts';
import { Paper, Text } from '@mantine/core';
import { useClickOutside } from '@mantine/hooks';
import { useRef, useState, type KeyboardEvent, type MouseEvent, type ReactNode } from 'react';
import { RowsLink } from '../view/rows-link';
import { selecting, type Selection } from '../view/selection';
import { spanText } from '../view/times';
import { useView } from '../view/use-view';
import classes from './point-picker.module.css';

export interface Points {
  label: string;
  /** What a point says, a line for each of its values. */
  describe: (bucket: DoraBucket) => string[];
  /** What a point opens, for its own time. */
  opens: Selection;
}

interface Props extends Points {
  buckets: DoraBucket[];
  tz: string;
  /** The margins of the chart's plot. */
  inset: { left: number; right: number; top: number; bottom: number };
}

const STEPS: Record<string, number> = {
  ...{ ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1 },
  ...{ PageDown: -10, PageUp: 10, Home: -Infinity, End: Infinity },
};

/**
 * Lies over a chart's plot, and picks a point by mouse, keys or touch. It is one slider, so that a chart is one tab stop and
 * a finger can slide to a point that is too narrow to hit. A touch only reads the point, whose card then has a link.
 */
export function PointPicker({ label, buckets, tz, describe, opens, inset }: Props): ReactNode {
  const { go } = useView();
  const [picked, setPicked] = useState<{ index: number; by: string } | null>(null);
  const isTouch = useRef(false);
  const ref = useClickOutside<HTMLDivElement>(() => setPicked(null));
  const last = buckets.length - 1;
  const within = (index: number): number => Math.max(0, Math.min(last, index));
  const index = within(picked?.index ?? last);
  const bucket = buckets[index];
  if (!bucket) return null;

  const rowsOf = ({ from, to }: DoraBucket): Selection => ({ ...opens, start: from, end: to });
  const indexAt = ({ clientX, currentTarget }: MouseEvent): number => {
    const { left, width } = currentTarget.getBoundingClientRect();
    return within(Math.floor(((clientX - left) / width) * buckets.length));
  };
  function onKeyDown(event: KeyboardEvent): void {
    const step = STEPS[event.key];
    if (step) setPicked({ index: within(index + step), by: 'keys' });
    else if (event.key === 'Enter' && bucket) go(selecting(rowsOf(bucket)));
    else if (event.key === 'Escape') setPicked(null);
    else return;
    event.preventDefault();
  }

  const [start, end] = [index, last - index].map((before) => `${(100 * before) / buckets.length}%`);
  return (
    <div ref={ref} className={classes.plot} style={inset}>
      {picked && <div className={classes.cursor} style={{ left: start, right: end }} />}
      <div
        className={classes.slider}
        role="slider"
        tabIndex={0}
        aria-label={`${label}. Enter shows the rows of a point`}
        aria-valuemin={0}
        aria-valuemax={last}
        aria-valuenow={index}
        aria-valuetext={`${spanText(bucket, tz)}: ${describe(bucket).join(', ')}`}
        onKeyDown={onKeyDown}
        onFocus={() => setPicked((before) => before ?? { index: last, by: 'keys' })}
        onBlur={() => picked?.by !== 'touch' && setPicked(null)}
        onPointerDown={(event) => {
          isTouch.current = event.pointerType !== 'mouse';
          setPicked({ index: indexAt(event), by: isTouch.current ? 'touch' : 'mouse' });
        }}
        onPointerMove={(event) =>
          setPicked({ index: indexAt(event), by: event.pointerType === 'mouse' ? 'mouse' : 'touch' })
        }
        onPointerLeave={({ pointerType }) => pointerType === 'mouse' && setPicked(null)}
        onPointerCancel={() => setPicked(null)}
        onClick={(event) => isTouch.current || go(selecting(rowsOf(buckets[indexAt(event)] ?? bucket)))}
      />
      {picked && (
        <Paper
          withBorder
          shadow="md"
          px="sm"
          py={6}
          className={classes.card}
          data-side={2 * index < last ? 'right' : 'left'}
        >
          <Text size="xs" c="dimmed">
            {spanText(bucket, tz)}
          </Text>
          {describe(bucket).map((line) => (
            <Text key={line} size="sm" fw={550}>
              {line}
            </Text>
          ))}
          {picked.by === 'touch' && (
            <RowsLink to={rowsOf(bucket)} className={classes.link}>
              Show its rows
            </RowsLink>
          )}
          {picked.by === 'keys' && (
            <Text size="xs" c="dimmed">
              ← → move, Enter shows its rows
            </Text>
          )}
        </Paper>
      )}
    </div>
  );
}
