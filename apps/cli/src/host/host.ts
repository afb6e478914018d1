import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { Settings, type Environment } from '@leadline/contracts';
import { defaultHome, openHome, startEmbedded } from '@leadline/embedded';
import { Teardown } from './lifecycle';

export interface Host {
  url: string;
  /** Where users reach it. */
  publicUrl: string;
  token: string;
  home: string;
  /** The read-only way into the embedded PostgreSQL. Null with an external one, where the role may not exist. */
  sqlUrl: string | null;
  /** Resolves if an embedded server dies. */
  crashed: Promise<Error>;
  stop(): Promise<void>;
}

export function homeOf(environment: Environment): string {
  return new Settings(environment).get('LEADLINE_HOME') ?? defaultHome();
}

/** All of Leadline on one machine: the home supplies whatever `environment` leaves unset. */
export function startHost(environment: Environment, cacheFolder?: string): Promise<Host> {
  return Teardown.undoOnFailure(async (teardown) => {
    const given = new Settings(environment);
    const home = await openHome(homeOf(environment));
    teardown.add(() => home.release());
    const servers = await startEmbedded(home, {
      databaseUrl: given.get('DATABASE_URL'),
      databasePort: given.get('LEADLINE_SQL_PORT'),
      natsUrl: given.get('NATS_URL'),
      cacheFolder,
    });
    teardown.add(() => servers.stop());
    const token = given.get('LEADLINE_TOKEN') ?? home.secret('token');
    const embeddedSqlPassword = given.get('DATABASE_URL')
      ? undefined
      : (given.get('LEADLINE_SQL_PASSWORD') ?? home.secret('sql-password'));
    const settings = new Settings({
      LEADLINE_LOG_LEVEL: 'warn',
      LEADLINE_GIT_ROOTS: '/',
      ...environment,
      LEADLINE_HOME: home.path,
      LEADLINE_TOKEN: token,
      LEADLINE_ENCRYPTION_KEY: given.get('LEADLINE_ENCRYPTION_KEY') ?? home.secret('encryption-key'),
      LEADLINE_SQL_PASSWORD: embeddedSqlPassword ?? given.get('LEADLINE_SQL_PASSWORD'),
      DATABASE_URL: servers.databaseUrl,
      NATS_URL: servers.natsUrl,
    });
    // Loaded late, so that commands that only talk to a server start at once.
    const { startServices } = await import('./services.js');
    const { readerUrl } = await import('@leadline/database');
    const services = await startServices(settings);
    teardown.add(() => services.stop());
    const sqlUrl = embeddedSqlPassword ? readerUrl(servers.databaseUrl, embeddedSqlPassword) : null;
    return {
      url: services.url,
      publicUrl: given.get('LEADLINE_PUBLIC_URL') ?? services.url,
      token,
      home: home.path,
      sqlUrl,
      crashed: servers.crashed,
      stop: () => teardown.run(),
    };
  });
}

/** A Leadline with servers and a home of its own, which stopping removes. It is given no setting but these. */
export function startTemporaryHost(settings: Environment): Promise<Host> {
  return Teardown.undoOnFailure(async (teardown) => {
    const home = await mkdtemp(path.join(tmpdir(), 'leadline-'));
    teardown.add(() => rm(home, { recursive: true, force: true }));
    const environment = {
      ...settings,
      LEADLINE_HOME: home,
      LEADLINE_LOG_LEVEL: process.env.LEADLINE_LOG_LEVEL ?? 'error',
    };
    const host = await startHost(environment, path.join(homeOf({ LEADLINE_HOME: process.env.LEADLINE_HOME }), 'bin'));
    teardown.add(() => host.stop());
    return { ...host, stop: () => teardown.run() };
  });
}
