import { doraService, type DoraReport, type Grouping, type Interval } from '@leadline/contracts';
import { keepPreviousData, useQuery, type UseQueryResult } from '@tanstack/react-query';
import { useCallback } from 'react';
import { useNavigate, useSearchParams } from 'react-router';
import { query } from '../../api/client';
import { useProject } from '../../project/project';
import { rangeOf, type Range } from './range';
import { selectionOf, type Changes, type Selection } from './selection';

interface View {
  range: Range;
  selection: Selection | null;
  linkTo: (changes: Changes) => string;
  go: (changes: Changes) => void;
}

function changed(search: URLSearchParams, changes: Changes): string {
  const merged: Changes = { ...Object.fromEntries(search), ...changes };
  const given = Object.entries(merged).flatMap(([name, value]) => (value === undefined ? [] : [[name, `${value}`]]));
  return `?${new URLSearchParams(given).toString()}`;
}

/** The dashboard's state. It is all in the URL, so it survives a reload, a shared link and the back button. */
export function useView(): View {
  const [search] = useSearchParams();
  const navigate = useNavigate();
  const go = useCallback(
    (changes: Changes): void => {
      // Reads `location`, because `search` lags behind it while the charts render, and would undo the last change.
      const current = new URLSearchParams(location.search);
      // The time zone is always put in the URL, so that a shared link shows the same numbers in another zone.
      void navigate(changed(current, { tz: rangeOf(current).tz, ...changes }), { preventScrollReset: true });
    },
    [navigate],
  );
  return { range: rangeOf(search), selection: selectionOf(search), linkTo: (changes) => changed(search, changes), go };
}

export function useReport(interval: Interval, groupBy?: Grouping): UseQueryResult<DoraReport> {
  const input = { name: useProject().name, ...useView().range.window, interval, groupBy };
  return useQuery({ ...query(doraService, 'getReport', input), placeholderData: keepPreviousData });
}
