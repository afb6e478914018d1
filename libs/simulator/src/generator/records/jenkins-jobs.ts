import type { BuildReference, JenkinsBuild, JenkinsJob } from '../../jenkins/model';
import { MINUTE, partWay } from '../calendar';
import type { TeamHistory } from '../history/model';
import { JOB_NAMES, jobOf, runOf, stepAfter, stepsOf, type NextId, type Step } from './runs';

/** The repository's URL is known only once the forge is served. */
export type TeamJob = Omit<JenkinsJob, 'repositoryUrl'>;

const STAGE_NAMES = { staging: 'Deploy to staging', smokeTest: 'Smoke test', production: 'Deploy to production' };

/** A freestyle job for each step of a rollout. Each triggers the next, and only the first checks the code out. */
export function freestyleJobsOf({ rollouts }: TeamHistory, folder: string, nextId: NextId): TeamJob[] {
  const jobs = Object.values(JOB_NAMES).map((name): TeamJob => ({
    fullName: `${folder}/${name}`,
    kind: 'freestyle',
    builds: [],
  }));
  for (const rollout of rollouts) {
    let upstream: BuildReference | undefined;
    for (const [index, step] of stepsOf(rollout, JOB_NAMES).entries()) {
      const job = jobs[index];
      if (!job || step.outcome === 'skipped') break;
      const run = runOf(job.builds.length + 1, rollout.commit.sha, [step], nextId);
      job.builds.push({ ...run, jobs: [], upstream, withoutCheckout: upstream !== undefined });
      upstream = { job: job.fullName, number: run.number };
    }
  }
  return jobs;
}

/** One Pipeline job, with a stage for each step. The one for production has a parallel stage for each region. */
export function stagedJobOf({ rollouts, year }: TeamHistory, folder: string, nextId: NextId): TeamJob {
  const builds = rollouts.map((rollout, index): JenkinsBuild => {
    const steps = [...stepsOf(rollout, STAGE_NAMES), stepAfter(rollout, 'Announce', MINUTE, year.end)];
    const run = runOf(index + 1, rollout.commit.sha, steps, nextId);
    const regions = steps.flatMap(regionsOf).map((region) => jobOf(region, nextId()));
    const jobs = run.jobs.map((stage) => ({ ...stage, stages: stage.name === STAGE_NAMES.production ? regions : [] }));
    return { ...run, jobs };
  });
  return { fullName: `${folder}/release`, kind: 'pipeline', builds };
}

function regionsOf(step: Step): Step[] {
  if (step.name !== STAGE_NAMES.production) return [];
  return [
    { ...step, name: 'eu' },
    { ...step, name: 'us', end: partWay(step, 0.7) },
  ];
}
