import { eventually } from '@leadline/testing';
import { connect } from 'nats';
import { apiAt } from '../support/api.fixture';
import { JANUARY } from '../support/history.fixture';

/** What the specs of this folder do to a running system. */
export function actionsOn(system) {
  const { api } = system;
  const report = (name) => api.get(`/projects/${name}/dora?${JANUARY}`);
  const runs = async (name) => {
    const { blueprint } = await api.get(`/projects/${name}`);
    return (await api.get(`/blueprints/${blueprint.id}/pipelines`)).pipelines;
  };
  return {
    report,
    runs,

    /** Waits until a project counts so many deployments, and has no run under way. */
    settled: (name, deployments) =>
      eventually(async () => {
        expect(await report(name)).toMatchObject({
          computedAt: expect.any(String),
          deploymentFrequency: { deployments },
        });
        expect((await runs(name)).filter(({ finishedAt }) => !finishedAt)).toEqual([]);
      }),

    staleness: async (name) => (await report(name)).caveats.find(({ code }) => code === 'staleData')?.text,

    async webhook() {
      const { id, apiKey } = await api.post('/plugins/webhook/connections', { name: crypto.randomUUID() });
      const deploy = (finishedDate, commitSha?) =>
        apiAt(api.url, apiKey.apiKey).post(`/plugins/webhook/connections/${id}/deployments`, {
          id: finishedDate,
          startedDate: finishedDate,
          finishedDate,
          deploymentCommits: commitSha ? [{ commitSha }] : [],
        });
      return { hook: { pluginName: 'webhook', connectionId: id }, deploy };
    },

    /** A client of NATS that is no service. */
    nats() {
      const { host, username, password } = new URL(system.environment.NATS_URL);
      return connect({ servers: host, user: username, pass: password });
    },
  };
}
