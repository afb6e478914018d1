import { headlinesOf, type DoraReport } from '@leadline/contracts';
import { Stack } from '@mantine/core';
import { Fragment, memo, type ReactNode } from 'react';
import { Loaded } from '../ui/loaded';
import { MetricCard } from './cards/metric-card';
import { LeadTimeStages, StageTrends } from './charts/lead-time-stages';
import { Timeline } from './charts/timeline';
import { Trend } from './charts/trend';
import { CorrectionList } from './corrections/correction-list';
import { Caveats } from './findings/caveats';
import { NoNumbers } from './findings/no-numbers';
import { SetupProblems } from './findings/setup-problems';
import { Suggestions } from './findings/suggestions';
import { FirstReport } from './first-report';
import { Groups } from './groups/groups';
import { RowsDrawer } from './rows/rows-drawer';
import { Controls } from './view/controls';
import { useReport, useView } from './view/use-view';
import { Waiting } from './waiting/waiting';
import classes from './dashboard.module.css';

// Memoised, or each step in the drawer would redraw the charts behind it.
const Report = memo(function Report({ report }: { report: DoraReport }): ReactNode {
  const headlines = headlinesOf(report);
  if (headlines.every(({ value }) => value === null)) return <NoNumbers report={report} />;
  return (
    <>
      <div className={classes.cards}>
        {headlines.map((headline) => (
          <MetricCard key={headline.metric} headline={headline} report={report} />
        ))}
      </div>
      <Caveats report={report} />
      <SetupProblems metrics={report} />
      {report.deploymentFrequency.deployments > 0 && (
        <>
          <div className={classes.charts}>
            {headlines.map((headline) => (
              <Fragment key={headline.metric}>
                <Trend headline={headline} report={report} />
                {headline.metric === 'leadTime' && <LeadTimeStages leadTime={report.leadTime} />}
              </Fragment>
            ))}
          </div>
          <Timeline report={report} />
          <StageTrends report={report} />
          <Groups />
        </>
      )}
      <Waiting />
    </>
  );
});

export default function DashboardPage(): ReactNode {
  const report = useReport(useView().range.interval);
  return (
    <Stack>
      <Suggestions />
      <Controls />
      {report.data && <FirstReport report={report.data} />}
      <Stack className={classes.report} aria-busy={report.isPlaceholderData}>
        <Loaded query={report} height={420}>
          {(loaded) => <Report report={loaded} />}
        </Loaded>
      </Stack>
      <CorrectionList />
      <RowsDrawer />
    </Stack>
  );
}
