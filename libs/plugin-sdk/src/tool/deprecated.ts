/** Names that the first release exported. Plugins written for it still import them. */
import type { ChildFetchers } from './collections/children';
import { sweepIfCountDiffers } from './collections/updates';
import { AdaptiveBatcher } from './http/adaptive-batcher';
import type { ToolResponse } from './http/response';
import type { RemoteContext } from './remote/remote';

/** @deprecated Use `ToolResponse`. */
export type Answer = ToolResponse;

/** @deprecated Use `RemoteContext`. */
export type Reach<Connection> = RemoteContext<Connection>;

/** @deprecated Use `ChildFetchers`. */
export type Routes<Listed, Item> = ChildFetchers<Listed, Item>;

/** @deprecated Use `AdaptiveBatcher`. */
export class Halving extends AdaptiveBatcher {}

/** @deprecated Use `sweepIfCountDiffers`. */
export const recount = sweepIfCountDiffers;
