import path from 'node:path';
import { showTeams } from '../demo/show-teams';
import { interruption } from '../host/interruption';
import { Teardown } from '../host/teardown';
import { startTemporaryHost } from '../host/temporary-host';
import { stayUp } from './up';

const SEED = 1;

/** `up` in a temporary home, with projects that the real collectors sync from simulated tools. */
export async function demo(): Promise<void> {
  const interrupted = interruption();
  const teardown = new Teardown();
  console.log('This is a demo: every team, tool and number in it is simulated, and stopping it removes them all.\n');
  try {
    const { HOST, PORT, LEADLINE_TOKEN, LEADLINE_VIEWER_TOKEN, LEADLINE_PLUGINS } = process.env;
    const host = await startTemporaryHost({ HOST, PORT, LEADLINE_TOKEN, LEADLINE_VIEWER_TOKEN, LEADLINE_PLUGINS });
    teardown.add(() => host.stop());
    // Loaded late, as the services are, so that other commands do not wait for it.
    const { startSimulation } = await import('@leadline/simulator');
    const end = new Date();
    const simulation = await startSimulation({ seed: SEED, end, folder: path.join(host.home, 'simulator') });
    teardown.add(() => simulation.stop());
    await showTeams(host, simulation.teams, interrupted);
    await stayUp(host, interrupted);
  } finally {
    await teardown.run();
  }
}
