import { bandLabel, type Band } from '@leadline/contracts';
import { Badge } from '@mantine/core';
import type { ReactNode } from 'react';

const COLORS: Record<Band, string> = { elite: 'teal', high: 'ocean', medium: 'yellow', low: 'red' };

export function BandBadge({ band }: { band: Band | null }): ReactNode {
  return (
    band && (
      <Badge color={COLORS[band]} miw="max-content" px={8}>
        {bandLabel(band)}
      </Badge>
    )
  );
}
