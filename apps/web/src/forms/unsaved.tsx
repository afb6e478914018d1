import { Button, Group, Modal, Text, type ModalProps } from '@mantine/core';
import { useWindowEvent } from '@mantine/hooks';
import { createContext, use, useEffect, useId, useState, type ReactNode } from 'react';
import { useBlocker } from 'react-router';

/** Runs an action that drops edits: at once if there are none, and else once the user has agreed. */
type Confirm = (action: () => void) => void;

/** `areas` are the ids of the `EditArea`s around a component. */
const Area = createContext<{ areas: string[]; confirm: Confirm }>({ areas: [], confirm: (action) => action() });

/** The forms with unsaved edits, each with its areas. Not React state, since a save may navigate before the next render. */
const unsaved = new Map<string, string[]>();

/**
 * Makes the page, and any dialog around the caller, ask before they drop its edits. Call the returned function between
 * saving them and navigating.
 */
export function useUnsavedEdits(hasEdits: boolean): () => void {
  const id = useId();
  const areas = use(Area).areas.join(' ');
  useEffect(() => {
    if (hasEdits) unsaved.set(id, areas.split(' '));
    return () => void unsaved.delete(id);
  }, [id, areas, hasEdits]);
  return () => void unsaved.delete(id);
}

/** For when the thing that was edited has been deleted. */
export function discardAllEdits(): void {
  unsaved.clear();
}

export function useConfirmDiscard(): Confirm {
  return use(Area).confirm;
}

function DiscardQuestion({ onKeep, onDiscard }: { onKeep: () => void; onDiscard: () => void }): ReactNode {
  return (
    <Modal opened onClose={onKeep} title="Discard your changes?" zIndex={250}>
      <Text size="sm">What you entered has not been saved.</Text>
      <Group justify="flex-end" mt="md">
        <Button variant="default" onClick={onKeep} data-autofocus>
          Keep editing
        </Button>
        <Button color="red" onClick={onDiscard}>
          Discard
        </Button>
      </Group>
    </Modal>
  );
}

/** A part of the page that can be closed, with all the forms in it. */
export function EditArea({ children }: { children: (confirm: Confirm, isAsking: boolean) => ReactNode }): ReactNode {
  const id = useId();
  const areas = [...use(Area).areas, id];
  const [asked, setAsked] = useState<{ action: () => void; focused: Element | null }>();
  const formsInside = (): string[] => [...unsaved].flatMap(([form, around]) => (around.includes(id) ? form : []));
  const confirm: Confirm = (action) =>
    formsInside().length > 0 ? setAsked({ action, focused: document.activeElement }) : action();
  const keep = (): void => {
    setAsked(undefined);
    if (asked?.focused instanceof HTMLElement) asked.focused.focus();
  };
  const discard = (): void => {
    for (const form of formsInside()) unsaved.delete(form);
    setAsked(undefined);
    asked?.action();
  };
  return (
    <Area value={{ areas, confirm }}>
      {children(confirm, asked !== undefined)}
      {asked && <DiscardQuestion onKeep={keep} onDiscard={discard} />}
    </Area>
  );
}

/** A dialog with a form. */
export function EditDialog({ onClose, ...modal }: ModalProps): ReactNode {
  return (
    <EditArea>
      {(confirm, isAsking) => (
        <Modal
          size="lg"
          {...modal}
          onClose={() => confirm(onClose)}
          closeOnClickOutside={false}
          closeOnEscape={!isAsking}
        />
      )}
    </EditArea>
  );
}

/** Asks before a link, the history or the browser leaves a page with unsaved edits. The router allows only one. */
export function NavigationGuard(): ReactNode {
  const blocker = useBlocker(
    ({ currentLocation: from, nextLocation: to }) =>
      unsaved.size > 0 && (from.pathname !== to.pathname || from.search !== to.search),
  );
  useWindowEvent('beforeunload', (event) => {
    if (unsaved.size > 0) event.preventDefault();
  });
  return blocker.state === 'blocked' && <DiscardQuestion onKeep={blocker.reset} onDiscard={blocker.proceed} />;
}
