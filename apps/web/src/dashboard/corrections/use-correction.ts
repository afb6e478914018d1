import { doraService } from '@leadline/contracts';
import { useMutation, type UseMutationResult } from '@tanstack/react-query';
import { client, refetchAll } from '../../api/client';
import { useProject } from '../../project/project';

const POLL_MS = 1000;
/** A longer run has been noticed by then, and the page is fetched again when it ends. */
const MAX_POLLS = 30;

async function computedAt(name: string): Promise<string | null> {
  return (await client.call(doraService, 'getReport', { name, from: '1970-01-01', to: '1970-01-02' })).computedAt;
}

async function refetchOnceRecalculated(name: string, before: string | null): Promise<void> {
  for (let poll = 0; poll < MAX_POLLS; poll++) {
    await new Promise((resolve) => setTimeout(resolve, POLL_MS));
    if ((await computedAt(name).catch(() => null)) !== before) break;
  }
  await refetchAll();
}

/** Makes or undoes a correction. The rows show that at once, and the numbers when they have been calculated again. */
export function useCorrection<Input = void>(
  send: (name: string, input: Input) => Promise<unknown>,
): UseMutationResult<void, Error, Input> {
  const { name } = useProject();
  return useMutation({
    async mutationFn(input: Input) {
      const before = await computedAt(name);
      await send(name, input);
      void refetchOnceRecalculated(name, before);
      await refetchAll();
    },
  });
}
