import { Settings } from '@leadline/contracts';
import { Database } from '@leadline/database';
import { Global, Module, type OnApplicationShutdown, type Provider } from '@nestjs/common';
import { Cicd } from './cicd/cicd';
import { Code } from './code/code';
import { UnfetchedCommits } from './code/unfetched';
import { Shipments } from './comparisons/shipments';
import { TagDiffs } from './comparisons/tag-diffs';
import { Evidence } from './evidence/evidence';
import { Manifests } from './manifests/manifests';
import { Activity } from './readers/activity';
import { Copies } from './readers/copies';
import { History } from './readers/history';
import { Links } from './readers/links';
import { Messages } from './readers/messages';
import { Paths } from './readers/paths';
import { Reviews } from './reviews/reviews';
import { Revisions } from './revisions/revisions';
import { lakeSchema } from './schema';
import { Notices } from './scopes/notices';
import { Scopes } from './scopes/scopes';
import { Tickets } from './tickets/tickets';
import { Versions } from './versions/versions';

/** The tool-neutral tables that sources write and metric plugins read: the one store that services share. */
export class Lake implements OnApplicationShutdown {
  readonly dependencyName = 'PostgreSQL';
  readonly scopes: Scopes;
  readonly notices: Notices;
  readonly code: Code;
  readonly unfetchedCommits: UnfetchedCommits;
  readonly manifests: Manifests;
  readonly reviews: Reviews;
  readonly tickets: Tickets;
  readonly cicd: Cicd;
  readonly history: History;
  readonly activity: Activity;
  readonly versions: Versions;
  readonly copies: Copies;
  readonly messages: Messages;
  readonly links: Links;
  readonly revisions: Revisions;
  readonly paths: Paths;
  readonly evidence: Evidence;
  readonly tagDiffs: TagDiffs;
  readonly shipments: Shipments;

  private constructor(private readonly database: Database) {
    this.scopes = new Scopes(database);
    this.notices = new Notices(database);
    this.code = new Code(database);
    this.unfetchedCommits = new UnfetchedCommits(database);
    this.manifests = new Manifests(database);
    this.reviews = new Reviews(database);
    this.tickets = new Tickets(database);
    this.cicd = new Cicd(database);
    this.history = new History(database);
    this.activity = new Activity(database);
    this.versions = new Versions(database);
    this.copies = new Copies(database);
    this.messages = new Messages(database);
    this.links = new Links(database);
    this.revisions = new Revisions(database);
    this.paths = new Paths(database);
    this.evidence = new Evidence(database);
    this.tagDiffs = new TagDiffs(database);
    this.shipments = new Shipments(database);
  }

  static async open(databaseUrl: string): Promise<Lake> {
    return new Lake(await Database.open(databaseUrl, lakeSchema));
  }

  ping(): Promise<void> {
    return this.database.ping();
  }

  close(): Promise<void> {
    return this.database.close();
  }

  onApplicationShutdown(): Promise<void> {
    return this.close();
  }
}

export const lakeProvider: Provider = {
  provide: Lake,
  inject: [Settings],
  useFactory: (settings: Settings) => Lake.open(settings.require('DATABASE_URL')),
};

@Global()
@Module({ providers: [lakeProvider], exports: [Lake] })
export class LakeModule {}
