import { Modal } from '@mantine/core';
import { useState, type ReactNode } from 'react';
import { useNavigate } from 'react-router';
import { EditDialog } from '../forms/unsaved';
import { ConnectionForm } from './connection-form';
import { KeyDialog, keyIn } from './keys/key-dialog';
import { SourceTiles } from './section';
import { connectionPage, type Saved, type Source } from './source';

/** Lets the user choose a tool and create a connection, shows its API key if it has one, and opens its page. */
export function ConnectDialog({ sources, onClose }: { sources: Source[]; onClose: () => void }): ReactNode {
  const navigate = useNavigate();
  const [source, setSource] = useState<Source>();
  const [issued, setIssued] = useState<Saved>();
  if (!source) {
    return (
      <Modal opened onClose={onClose} title="Connect a tool" size="lg">
        <SourceTiles sources={sources} onChoose={setSource} />
      </Modal>
    );
  }
  const open = (connection: Saved): void => void navigate(connectionPage(source, connection), { replace: true });
  if (issued) return <KeyDialog apiKey={keyIn(issued)} onClose={() => open(issued)} />;
  return (
    <EditDialog opened onClose={onClose} title={`Connect ${source.title}`}>
      <ConnectionForm
        source={source}
        onSaved={source.issuesKey ? setIssued : open}
        onCancel={() => setSource(undefined)}
      />
    </EditDialog>
  );
}
