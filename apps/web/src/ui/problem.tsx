import { messageOf } from '@leadline/contracts';
import { Alert, Button } from '@mantine/core';
import { notifications } from '@mantine/notifications';
import { CircleAlert } from 'lucide-react';
import type { ReactNode } from 'react';

/** For `catch` or `onError`: shows the error in a notification. */
export function notifyError(title: string): (error: unknown) => void {
  return (error) => void notifications.show({ color: 'red', title, message: messageOf(error) });
}

/** Shows an error, if there is one. */
export function Problem({ error, onRetry }: { error: Error | null; onRetry?: () => void }): ReactNode {
  return (
    error && (
      <Alert color="red" icon={<CircleAlert />}>
        {error.message}
        {onRetry && (
          <Button display="block" mt="xs" size="xs" variant="default" onClick={onRetry}>
            Try again
          </Button>
        )}
      </Alert>
    )
  );
}
