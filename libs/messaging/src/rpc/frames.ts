import { Failure, messageOf, type FailureKind, type FieldProblem } from '@leadline/contracts';
import type { Deserializer, IncomingRequest, OutgoingResponse, Serializer } from '@nestjs/microservices';
import { decode, encode } from '../codec';
import { Message } from '../handling/message';
import { correlationId } from '../log';

/** The `data` of Nest's request packet. */
export interface RequestEnvelope {
  correlationId: string;
  input: unknown;
}

/** The `response` of Nest's reply packet. A failure travels here rather than in `err`, with its kind and fields. */
export type Reply = { output: unknown } | { failure: { kind: FailureKind; message: string; fields: FieldProblem[] } };

interface Codec {
  serializer: Serializer;
  deserializer: Deserializer;
}

export const clientCodec: Codec = {
  serializer: { serialize: (packet) => ({ data: encode(packet) }) },
  deserializer: { deserialize: decode },
};

export const serverCodec: Codec = {
  serializer: { serialize: (packet: OutgoingResponse) => ({ data: encodeReply(packet) }) },
  deserializer: { deserialize: decodeRequest },
};

export function outputOf(reply: Reply): unknown {
  if ('failure' in reply) throw new Failure(reply.failure.kind, reply.failure.message, reply.failure.fields);
  return reply.output;
}

function decodeRequest(bytes: Uint8Array, { channel = '' }: { channel?: string } = {}): IncomingRequest {
  const { id = '', data } = decode(bytes) as { id?: string; data?: Partial<RequestEnvelope> | null };
  const method = channel.split('.').slice(2).join('.');
  return {
    id,
    pattern: channel,
    data: new Message('request', method, data?.correlationId ?? correlationId(), data?.input),
  };
}

function encodeReply({ id, response, err }: OutgoingResponse): Uint8Array {
  const frame = (reply: Reply): Uint8Array => encode({ id, response: reply, isDisposed: true });
  try {
    return frame(err ? failureReply(err) : { output: (response as unknown) ?? null });
  } catch (error) {
    // Otherwise the caller of a reply that is too large would wait in vain.
    return frame(failureReply(error));
  }
}

function failureReply(error: unknown): Reply {
  const { kind, message, fields } = error instanceof Failure ? error : new Failure('internal', messageOf(error));
  return { failure: { kind, message, fields } };
}
