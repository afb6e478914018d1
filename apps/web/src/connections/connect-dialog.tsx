import { Modal, SimpleGrid, Text, UnstyledButton } from '@mantine/core';
import { useState, type ReactNode } from 'react';
import { useNavigate } from 'react-router';
import { ConnectionForm } from './connection-form';
import { KeyDialog, keyIn } from './keys/key-dialog';
import { SourceIcon } from './section';
import { connectionPage, descriptionOf, type Saved, type Source } from './source';
import classes from './rows.module.css';

function Chooser({ sources, onChoose }: { sources: Source[]; onChoose: (source: Source) => void }): ReactNode {
  return (
    <SimpleGrid cols={{ base: 1, xs: 2 }} spacing="sm">
      {sources.map((source) => (
        <UnstyledButton key={source.plugin} className={classes.tile} onClick={() => onChoose(source)}>
          <SourceIcon source={source} />
          <span>
            <Text span display="block" fw={600}>
              {source.title}
            </Text>
            <Text span display="block" size="xs" c="dimmed">
              {source.available ? descriptionOf(source) : 'Its service is not responding'}
            </Text>
          </span>
        </UnstyledButton>
      ))}
    </SimpleGrid>
  );
}

/** Lets the user choose a tool and create a connection, shows its API key if it has one, and opens its page. */
export function ConnectDialog({ sources, onClose }: { sources: Source[]; onClose: () => void }): ReactNode {
  const navigate = useNavigate();
  const [source, setSource] = useState<Source>();
  const [issued, setIssued] = useState<Saved>();
  if (!source) {
    return (
      <Modal opened onClose={onClose} title="Connect a tool" size="lg">
        <Chooser sources={sources} onChoose={setSource} />
      </Modal>
    );
  }
  const open = (connection: Saved): void => void navigate(connectionPage(source, connection), { replace: true });
  if (issued) return <KeyDialog apiKey={keyIn(issued)} onClose={() => open(issued)} />;
  return (
    <Modal
      key={source.plugin}
      opened
      onClose={onClose}
      closeOnClickOutside={false}
      title={`Connect ${source.title}`}
      size="lg"
    >
      <ConnectionForm
        source={source}
        onSaved={source.issuesKey ? setIssued : open}
        onCancel={() => setSource(undefined)}
      />
    </Modal>
  );
}
