import { z } from 'zod';
import { isoTime, nothing } from './fields';

/** A delivery was stored as sent, stored with warnings, refused, or not read because its key was wrong. */
export const deliveryOutcome = z.enum(['accepted', 'warned', 'refused', 'wrongKey']);
export type DeliveryOutcome = z.infer<typeof deliveryOutcome>;

const loggedDelivery = z.object({
  receivedAt: isoTime,
  outcome: deliveryOutcome,
  /** In a user's words, such as "Deployment" or "Close issue". */
  action: z.string(),
  /** The sender's id of the record, if it could be read. */
  recordId: z.string().nullable(),
  /** Its warnings, or why it was refused. */
  messages: z.array(z.string()),
});
export type LoggedDelivery = z.infer<typeof loggedDelivery>;

/** What the route that a manifest names in `deliveryLog` answers, newest first. */
export const deliveryLog = z.object({ count: z.int(), items: z.array(loggedDelivery) });
export type DeliveryLog = z.infer<typeof deliveryLog>;

/** A service with `key` routes may answer this, to learn of what never reaches it. */
export const refusalApi = {
  /** The gateway could not read the body of an admitted request to `handler`. */
  noteRefusal: {
    input: z.object({
      handler: z.string(),
      parameters: z.record(z.string(), z.string()),
      callerKey: z.string().optional(),
      message: z.string(),
    }),
    output: nothing,
    timeoutMs: 2000,
  },
};
