import { Anchor, Box, Button, CloseButton, Group, Paper, Text, Title, UnstyledButton } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { ChevronRight, Plus } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { Link } from 'react-router';
import { pathQuery } from '../../api/client';
import { ConnectionForm } from '../../connections/connection-form';
import { KeyDialog, keyIn } from '../../connections/keys/key-dialog';
import { SourceIcon } from '../../connections/section';
import { connectionPage, connectionsApi, descriptionOf, endpointOf, type Saved } from '../../connections/source';
import { EditArea } from '../../forms/unsaved';
import { Loaded } from '../../ui/loaded';
import { ScopeList } from './scope-list';
import { nameConnection, type Tool } from './tool';
import classes from '../../connections/rows.module.css';

interface Props {
  tool: Tool;
  projectName: string;
  hints: string[];
  /** The ids of this tool's connections that are on the page already. */
  taken: number[];
  onChange: (changes: Partial<Tool>) => void;
  onRemove: () => void;
}

function ConnectionChoice({
  saved,
  tool: { source },
  projectName,
  onChange,
  onRemove,
}: Props & { saved: Saved[] }): ReactNode {
  // Decided once, so that a connection made elsewhere does not replace a form that is half filled in.
  const [isNew, setNew] = useState(saved.length === 0);
  if (isNew) {
    return (
      <ConnectionForm
        source={source}
        nameFor={(fields) => nameConnection(source, fields, projectName)}
        onSaved={(connection) => onChange({ connection })}
        onCancel={saved.length > 0 ? () => setNew(false) : onRemove}
      />
    );
  }
  return (
    <>
      {saved.map((connection, index) => (
        <UnstyledButton
          key={connection.id}
          className={classes.row}
          autoFocus={index === 0}
          onClick={() => onChange({ connection })}
        >
          <Text span size="sm" fw={500}>
            Use {connection.name}
          </Text>
          <Text span size="xs" c="dimmed" flex={1}>
            {endpointOf(connection)}
          </Text>
          <ChevronRight size={16} />
        </UnstyledButton>
      ))}
      <Button mt="xs" variant="default" leftSection={<Plus size={16} />} onClick={() => setNew(true)}>
        New connection
      </Button>
    </>
  );
}

function Connect(props: Props): ReactNode {
  const connections = useQuery({ ...pathQuery<Saved[]>(connectionsApi(props.tool.source)), gcTime: 0 });
  return (
    <Loaded query={connections} height={56}>
      {(all) => <ConnectionChoice {...props} saved={all.filter(({ id }) => !props.taken.includes(id))} />}
    </Loaded>
  );
}

function Connected({ tool, connection, hints, onChange }: Props & { connection: Saved }): ReactNode {
  const { apiKey, ...withoutKey } = connection;
  return (
    <>
      {tool.source.forms.scope ? (
        <ScopeList tool={tool} connection={connection} hints={hints} onChange={onChange} />
      ) : (
        <Text size="sm">
          All that is sent to it counts for this project.{' '}
          <Anchor
            component={Link}
            to={connectionPage(tool.source, connection)}
            target="_blank"
            inherit
            underline="always"
          >
            See how to send records
          </Anchor>
        </Text>
      )}
      {tool.source.issuesKey && apiKey !== undefined && (
        <KeyDialog apiKey={keyIn(connection)} onClose={() => onChange({ connection: withoutKey })} />
      )}
    </>
  );
}

export function panelIdOf({ key }: Tool): string {
  return `tool-${key}`;
}

/** One tool of a new project: first its connection, then its scopes. */
export function ToolPanel(props: Props): ReactNode {
  const { source, connection } = props.tool;
  return (
    <EditArea>
      {(confirm) => (
        <Paper component="section" id={panelIdOf(props.tool)} tabIndex={-1} aria-label={source.title} withBorder p="md">
          <Group mb="sm" gap="sm" wrap="nowrap">
            <SourceIcon source={source} />
            <Box flex={1} miw={0}>
              <Title order={3}>{source.title}</Title>
              <Text size="xs" c="dimmed">
                {connection?.name ?? descriptionOf(source)}
              </Text>
            </Box>
            <CloseButton aria-label={`Remove ${source.title}`} onClick={() => confirm(props.onRemove)} />
          </Group>
          {connection ? <Connected {...props} connection={connection} /> : <Connect {...props} />}
        </Paper>
      )}
    </EditArea>
  );
}
