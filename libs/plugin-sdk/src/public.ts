// `leadline/plugin-sdk`: the SDK, and the parts of the other libraries that a plugin in its own package needs.
export * from './index';
export { caller, Failure, http, name, parse, projectService, type EventData } from '@leadline/contracts';
export { Database, migration } from '@leadline/database';
export { Lake, lakeId } from '@leadline/lake';
export { Bus, Events, Handler, log, runAlone, type Service } from '@leadline/messaging';
export { EventPattern, MessagePattern } from '@nestjs/microservices';
// Schemas of another version of zod would not fit the SDK's types.
export { z } from 'zod';
