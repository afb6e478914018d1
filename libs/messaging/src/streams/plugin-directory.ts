import { Failure, manifest, messageOf, parse, PLUGIN_PROTOCOL, type Manifest } from '@leadline/contracts';
import { Injectable } from '@nestjs/common';
import type { StreamInfo } from 'nats';
import { Background } from '../background';
import { decode, encode } from '../codec';
import { log } from '../log';
import { Bus } from '../rpc/bus';
import { isElection, outlastElection } from './cluster';
import { ensureStream, managerOf, type StreamDefinition } from './jetstream';

const STREAM: StreamDefinition = { name: 'PLUGINS', subjects: ['manifest.*'], max_msgs_per_subject: 1 };
const CHECK_INTERVAL_MS = 2000;

/** The latest manifest of every plugin that has started and was not removed. A plugin that is down stays known. */
@Injectable()
export class PluginDirectory {
  private cache = { created: '', version: '', manifests: [] as Manifest[] };
  /** Those that NATS lost with its store. Their plugins announce themselves again, and must not seem unknown until then. */
  private lost: Manifest[] = [];

  constructor(
    private readonly bus: Bus,
    private readonly background: Background,
  ) {}

  /** Announces now, and again whenever NATS has lost the manifest. */
  async announce(own: Manifest): Promise<void> {
    const subject = `manifest.${own.plugin}`;
    const publish = (): Promise<unknown> => this.bus.connection.jetstream().publish(subject, encode(own));
    await outlastElection(this.bus.connection, () => this.inspect().then(publish));
    this.background.repeat('announce the plugin', CHECK_INTERVAL_MS, async () => {
      if (!(await this.inspect()).state.subjects?.[subject]) await publish();
    });
  }

  /** In the order of their names. The same array comes back for as long as nothing changes. */
  async list(): Promise<Manifest[]> {
    try {
      const { created, state } = await this.inspect();
      const version = `${created}/${state.last_seq}/${state.messages}`;
      if (version !== this.cache.version) {
        const stored = (
          await Promise.all(Object.keys(state.subjects ?? {}).map((subject) => this.read(subject)))
        ).flat();
        const known = created === this.cache.created ? this.lost : this.cache.manifests;
        this.lost = known.filter(({ plugin }) => !state.subjects?.[`manifest.${plugin}`]);
        const manifests = [...stored, ...this.lost].sort((a, b) => (a.plugin < b.plugin ? -1 : 1));
        this.cache = { created, version, manifests };
      }
      return this.cache.manifests;
    } catch (error) {
      // No plugin can announce itself during an election, so the last list is as good as any.
      if (this.cache.version && isElection(this.bus.connection, error)) return this.cache.manifests;
      throw new Failure('unavailable', `NATS cannot list the plugins: ${messageOf(error)}`);
    }
  }

  /** A plugin that starts again is known again. */
  async remove(plugin: string): Promise<void> {
    const { streams } = await managerOf(this.bus.connection);
    await outlastElection(this.bus.connection, () => streams.purge(STREAM.name, { filter: `manifest.${plugin}` }));
    this.lost = this.lost.filter((known) => known.plugin !== plugin);
    this.cache.version = '';
  }

  private inspect(): Promise<StreamInfo> {
    return ensureStream(this.bus.connection, STREAM, 'manifest.*');
  }

  /** One plugin's manifest must not hide all the others. */
  private async read(subject: string): Promise<Manifest[]> {
    const { streams } = await managerOf(this.bus.connection);
    const { data } = await streams.getMessage(STREAM.name, { last_by_subj: subject });
    try {
      return [readManifest(data)];
    } catch (error) {
      log.warn({ subject, problem: messageOf(error) }, 'Skipped a manifest that cannot be read');
      return [];
    }
  }
}

function readManifest(bytes: Uint8Array): Manifest {
  const announced = decode(bytes);
  const { protocol = 1 } = parse(manifest.pick({ protocol: true }), announced);
  if (protocol !== PLUGIN_PROTOCOL)
    throw new Error(`It speaks protocol ${protocol}, and this version ${PLUGIN_PROTOCOL}`);
  return parse(manifest, announced);
}
