import { Box, Group } from '@mantine/core';
import { Children, type ReactNode } from 'react';
import { SourceLink } from '../../ui/source-link';
import { timeText } from '../view/times';
import { useView } from '../view/use-view';
import classes from './row.module.css';

/** A commit's SHA as people quote it; any other key as it is. */
export function shortKey(key: string): string {
  return /^[\da-f]{40,64}$/.test(key) ? key.slice(0, 8) : key;
}

/** Some tools name a deployment after its job alone, and some put its key into the name. */
export function deploymentTitle({ name, key }: { name: string; key: string }): string {
  return name.replaceAll(' ', '').includes(key.replaceAll(' ', '')) ? name : `${name} ${shortKey(key)}`;
}

export function Time({ at }: { at: string }): ReactNode {
  return <time dateTime={at}>{timeText(at, useView().range.tz)}</time>;
}

/** A line of small print, with a dot between its children. */
export function Facts({ children }: { children: ReactNode }): ReactNode {
  return <div className={classes.facts}>{Children.map(children, (fact) => fact && <span>{fact}</span>)}</div>;
}

interface Props {
  title: string;
  url: string | null;
  aside: ReactNode;
  children: ReactNode;
}

export function Row({ title, url, aside, children }: Props): ReactNode {
  return (
    <li className={classes.row}>
      <Group justify="space-between" align="flex-start" wrap="nowrap" mb={2}>
        <Box fw={550}>
          <SourceLink url={url}>{title}</SourceLink>
        </Box>
        <Group gap={6} justify="flex-end" flex="none" maw="55%">
          {aside}
        </Group>
      </Group>
      {children}
    </li>
  );
}
