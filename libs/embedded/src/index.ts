export { backUpHome, restoreHome } from './backup/backup';
export { defaultHome, type Home, openHome, peekSecret } from './home';
export { findNatsServer } from './nats/find-nats-server';
export { startNats } from './nats/start-nats';
export { startPostgres } from './postgres/start-postgres';
export { programsOnPath } from './process/programs';
export { type EmbeddedServer, freePort } from './process/server';
export { type Embedded, startEmbedded } from './start-embedded';
