import { doraService } from '@leadline/contracts';
import { Box, Button, Stack, TextInput } from '@mantine/core';
import { useDebouncedCallback } from '@mantine/hooks';
import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { FolderOpen, Plus, Search, SearchX } from 'lucide-react';
import { useEffect, useRef, type ReactNode } from 'react';
import { Link, Navigate, useNavigate, useSearchParams } from 'react-router';
import { z } from 'zod';
import { query } from '../api/client';
import { Controls } from '../dashboard/view/controls';
import { spanText } from '../dashboard/view/times';
import { useView } from '../dashboard/view/use-view';
import { useIsAdmin } from '../session/session';
import { Empty } from '../ui/empty';
import { Loaded } from '../ui/loaded';
import { PageHeader } from '../ui/page-header';
import { Pager } from '../ui/pager';
import { ProjectCard } from './project-card';
import classes from './projects.module.css';
import { SortFields, sortingOf } from './sorting';
import { TotalsCard } from './totals-card';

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
  const [search] = useSearchParams();
  const navigate = useNavigate();
  const { q: keyword, page } = parameters.parse(Object.fromEntries(search));
  const { range, go, linkTo } = useView();
  const sorting = sortingOf(search);
  const overview = useQuery({
    ...query(doraService, 'getOverview', {
      ...range.window,
      ...sorting,
      keyword: keyword || undefined,
      page,
      pageSize: PAGE_SIZE,
    }),
    placeholderData: keepPreviousData,
    refetchInterval: ({ state }) =>
      state.data?.projects.some(({ lastSync }) => lastSync && !lastSync.finishedAt) ? WHILE_SYNCING_MS : WHILE_IDLE_MS,
  });
  const isFirstRun = overview.data?.count === 0 && !keyword && !overview.isFetching;
  if (isFirstRun && isAdmin) return <Navigate to="/new" replace />;
  return (
    <>
      <PageHeader
        title="Projects"
        description={overview.data && `Compared with ${spanText(overview.data.previousWindow, range.tz)}`}
      >
        <SearchField
          keyword={keyword}
          onSearch={(q) => void navigate(linkTo({ q: q || undefined, page: undefined }), { replace: true })}
        />
        {isAdmin && (
          <Button component={Link} to="/new" leftSection={<Plus size={16} />}>
            New project
          </Button>
        )}
      </PageHeader>
      <Box mb="md">
        <Controls>
          <SortFields {...sorting} go={go} />
        </Controls>
      </Box>
      <Loaded query={overview} height={320}>
        {(answer) =>
          answer.count === 0 ? (
            !overview.isPlaceholderData && <NoProjects keyword={keyword} />
          ) : (
            <Stack gap="sm" className={classes.list} aria-busy={overview.isPlaceholderData}>
              <TotalsCard overview={answer} isSearch={keyword !== ''} />
              {answer.projects.map((project) => (
                <ProjectCard key={project.blueprintId} project={project} window={answer.window} />
              ))}
              <Pager
                count={answer.count}
                pageSize={PAGE_SIZE}
                page={page}
                onChange={(next) => void navigate(linkTo({ page: next }))}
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
