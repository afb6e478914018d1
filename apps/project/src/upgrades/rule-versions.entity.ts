import type { Manifest } from '@leadline/contracts';
import { Entity, OneToOne, PrimaryKeyProp, Property, type Opt, type Rel } from '@mikro-orm/core';
import { Blueprint } from '../blueprints/blueprint.entity';

/** The `rulesVersion` of each plugin, by name. */
export type Versions = Record<string, number>;

export interface UpgradeRun {
  id: number;
  /** Those that it applies. */
  versions: Versions;
  reruns: number;
}

@Entity({ tableName: 'rule_versions' })
export class RuleVersions {
  [PrimaryKeyProp]?: 'blueprint';

  @OneToOne(() => Blueprint, { primary: true })
  blueprint!: Rel<Blueprint>;

  /** Those that the project's numbers follow. */
  @Property({ type: 'json' })
  applied!: Versions;

  @Property({ type: 'json', nullable: true })
  run?: UpgradeRun | null;

  /** How many runs were started, which keeps their idempotency keys apart. */
  @Property({ type: 'integer' })
  runs: Opt<number> = 0;

  /** How many checks in a row have failed. */
  @Property({ type: 'integer', fieldName: 'setbacks' })
  failedChecks: Opt<number> = 0;

  @Property({ type: 'datetime' })
  checkAt: Opt<Date> = new Date();
}

export function versionsOf(manifests: Manifest[]): Versions {
  return Object.fromEntries(
    manifests.flatMap(({ plugin, rulesVersion }) => (rulesVersion ? [[plugin, rulesVersion]] : [])),
  );
}
