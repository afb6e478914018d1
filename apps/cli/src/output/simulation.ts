import type { SimulatedTeam } from '@leadline/simulator';
import { formatTable } from './text';

type Source = SimulatedTeam['sources'][number];

function accessRows({ plugin, connection: { name, ...access } }: Source): string[][] {
  return Object.entries(access).map(([field, value], index) => [index === 0 ? plugin : '', field, String(value)]);
}

function scopesOf({ scopes }: Source): string {
  return scopes.map(({ name, fullName }) => String(name ?? fullName)).join(', ');
}

/** What to enter to connect the simulated tools, and what each team has in them. */
export function formatSimulatedTools(all: SimulatedTeam[]): string {
  // A team that sends webhooks has no deployments in any tool.
  const teams = all.filter(({ webhook }) => !webhook);
  const tools = new Map(teams.flatMap(({ sources }) => sources).map((source) => [source.plugin, source]));
  const teamRows = teams.flatMap(({ name, sources }) =>
    sources.map((source, index) => [index === 0 ? name : '', source.plugin, scopesOf(source)]),
  );
  return `Simulated tools\n${formatTable([...tools.values()].flatMap(accessRows))}\n\nTeams\n${formatTable(teamRows)}\n`;
}
