import { gatewayService } from '@leadline/contracts';
import { Stack } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { useEffect, type ReactNode } from 'react';
import { useLocation } from 'react-router';
import { query } from '../api/client';
import { useProject } from '../project/project';
import { useIsAdmin } from '../session/session';
import { Loaded } from '../ui/loaded';
import { reveal } from '../ui/reveal';
import { DeleteSection } from './delete-section';
import { GeneralSection } from './general-section';
import { MetricSection } from './metric-section';
import { ScheduleSection } from './schedule-section';
import { useCatalog } from './scopes/catalog';
import { ScopesSection } from './scopes/scopes-section';

export function SettingsPage(): ReactNode {
  const project = useProject();
  const plugins = useQuery(query(gatewayService, 'listPlugins', {}));
  const isAdmin = useIsAdmin();
  const { hash, key } = useLocation();
  // Until both have loaded, a section may be missing or still move.
  const isLaidOut = !useCatalog().isLoading && !plugins.isPending;
  useEffect(() => {
    if (isLaidOut) reveal(hash.slice(1));
  }, [isLaidOut, hash, key]);
  return (
    <Stack key={project.blueprint.id} gap="xl">
      <GeneralSection project={project} />
      {isAdmin && <ScopesSection project={project} />}
      <ScheduleSection project={project} />
      <Loaded query={plugins}>
        {(loaded) =>
          loaded
            .flatMap(({ plugin, title, metric }) =>
              metric?.isProjectMetric ? { pluginName: plugin, title, schema: metric.settings } : [],
            )
            .map((metric, index) => (
              <MetricSection
                key={metric.pluginName}
                id={index === 0 ? 'metrics' : undefined}
                project={project}
                {...metric}
              />
            ))
        }
      </Loaded>
      {isAdmin && <DeleteSection project={project} />}
    </Stack>
  );
}
