import { Failure, messageOf, type FailureKind } from '@leadline/contracts';
import { printable } from './output/text';

export const EXIT = { failed: 1, badInput: 2, incomplete: 3, unavailable: 4, refused: 5 };

const EXIT_OF_KIND: Partial<Record<FailureKind, number>> = {
  invalid: EXIT.badInput,
  notFound: EXIT.badInput,
  unavailable: EXIT.unavailable,
  unauthorized: EXIT.refused,
  throttled: EXIT.refused,
  forbidden: EXIT.refused,
};

/** Prints an error and sets the exit code. */
export function reportError(message: string, code: number): void {
  console.error(`leadline: ${printable(message)}`);
  process.exitCode = code;
}

/** Runs a command, and ends the process once its output is out. */
export async function exitAfter(command: () => Promise<unknown>): Promise<void> {
  // A closed pipe, as after `head`, is not an error. A full disk is.
  process.stdout.on('error', ({ code, message }: NodeJS.ErrnoException) => {
    if (code !== 'EPIPE') reportError(`Cannot write the output: ${message}`, EXIT.failed);
  });
  process.stderr.on('error', () => {});
  try {
    await command();
  } catch (error) {
    reportError(messageOf(error), (error instanceof Failure ? EXIT_OF_KIND[error.kind] : undefined) ?? EXIT.failed);
  }
  // A pipe drains asynchronously, and a stream reports its error only after the write's callback.
  process.stdout.write('', () => setImmediate(() => process.exit()));
}
