import { doraService } from '@leadline/contracts';
import { Button, Stack, TextInput } from '@mantine/core';
import { useDebouncedCallback } from '@mantine/hooks';
import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { FolderOpen, Plus, Search, SearchX } from 'lucide-react';
import { useEffect, useRef, type ReactNode } from 'react';
import { Link, Navigate, useSearchParams } from 'react-router';
import { z } from 'zod';
import { query } from '../api/client';
import { rangeOf } from '../dashboard/view/range';
import { useIsAdmin } from '../session/session';
import { Empty } from '../ui/empty';
import { Loaded } from '../ui/loaded';
import { PageHeader } from '../ui/page-header';
import { Pager } from '../ui/pager';
import { ProjectCard } from './project-card';

const PAGE_SIZE = 20;
const WHILE_SYNCING_MS = 3000;
const WHILE_IDLE_MS = 60_000;

const parameters = z.object({ q: z.string().default(''), page: z.coerce.number().int().min(1).catch(1) });

function NoProjects({ keyword }: { keyword: string }): ReactNode {
  return keyword ? (
    <Empty icon={SearchX} title="No project matches">
      Try a part of its name.
    </Empty>
  ) : (
    <Empty icon={FolderOpen} title="No projects yet">
      Once an admin adds a project, its numbers show here.
    </Empty>
  );
}

export function ProjectsPage(): ReactNode {
  const isAdmin = useIsAdmin();
  const [search, setSearch] = useSearchParams();
  const { q: keyword, page } = parameters.parse(Object.fromEntries(search));
  // The range that a dashboard opens with, so that both show the same numbers.
  const range = rangeOf(new URLSearchParams());
  const overview = useQuery({
    ...query(doraService, 'getOverview', { ...range.window, keyword: keyword || undefined, page, pageSize: PAGE_SIZE }),
    placeholderData: keepPreviousData,
    refetchInterval: ({ state }) =>
      state.data?.projects.some(({ lastSync }) => lastSync && !lastSync.finishedAt) ? WHILE_SYNCING_MS : WHILE_IDLE_MS,
  });
  const isFirstRun = overview.data?.count === 0 && !keyword && !overview.isFetching;
  if (isFirstRun && isAdmin) return <Navigate to="/new" replace />;
  return (
    <>
      <PageHeader title="Projects" description={`The last ${range.days} days`}>
        <SearchField keyword={keyword} onSearch={(q) => setSearch(q ? { q } : {}, { replace: true })} />
        {isAdmin && (
          <Button component={Link} to="/new" leftSection={<Plus size={16} />}>
            New project
          </Button>
        )}
      </PageHeader>
      <Loaded query={overview} height={320}>
        {({ count, window, projects }) =>
          count === 0 ? (
            !overview.isPlaceholderData && <NoProjects keyword={keyword} />
          ) : (
            <Stack gap="sm">
              {projects.map((project) => (
                <ProjectCard key={project.blueprintId} project={project} window={window} />
              ))}
              <Pager
                count={count}
                pageSize={PAGE_SIZE}
                page={page}
                onChange={(next) => setSearch({ ...(keyword && { q: keyword }), page: String(next) })}
              />
            </Stack>
          )
        }
      </Loaded>
    </>
  );
}

function SearchField({ keyword, onSearch }: { keyword: string; onSearch: (keyword: string) => void }): ReactNode {
  const field = useRef<HTMLInputElement>(null);
  const search = useDebouncedCallback(onSearch, 250);
  // Follows the URL, as after the back button, but never overwrites what is being typed.
  useEffect(() => {
    if (field.current && field.current !== document.activeElement) field.current.value = keyword;
  }, [keyword]);
  return (
    <TextInput
      ref={field}
      type="search"
      aria-label="Search projects"
      placeholder="Search"
      w={200}
      maxLength={255}
      leftSection={<Search size={16} />}
      onChange={(event) => search(event.target.value.trim())}
    />
  );
}
