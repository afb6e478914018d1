import type { JsonObject } from '@leadline/contracts';
import { Code, Group, Tabs, Text } from '@mantine/core';
import { useState, type ReactNode } from 'react';
import { client, PUBLIC_URL } from '../../api/client';
import { ConfirmButton } from '../../ui/confirm-button';
import { Section } from '../section';
import type { Source } from '../source';
import { Copyable } from './copyable';
import { KEY_VARIABLE, KeyDialog, keyIn } from './key-dialog';

/** Quotes text as one word for a POSIX shell. */
function quoted(text: string): string {
  return `'${text.replaceAll("'", `'\\''`)}'`;
}

/** `body` is a jq program, so that values from the environment are escaped as JSON. */
function commandOf(url: string, body: string): string {
  return `jq -n ${quoted(body)} |
curl -sS --fail-with-body --retry 5 -H "Authorization: Bearer $${KEY_VARIABLE}" \\
  -d @- ${quoted(url)}`;
}

/** What the command needs in its environment. */
function variablesOf(body: string): string[] {
  return [KEY_VARIABLE, ...new Set(body.match(/(?<=\benv\.)\w+/g))];
}

/** Shows the commands that send records to a webhook connection. */
export function Deliveries({ source: { deliveries = [] }, api }: { source: Source; api: string }): ReactNode {
  const [newKey, setNewKey] = useState<string>();
  const replace = (
    <ConfirmButton
      label="Replace the key"
      question="Replace the key?"
      consequence="The current key stops working immediately. Everything that sends records will need the new one."
      onConfirm={async () => setNewKey(keyIn(await client.send<JsonObject>('POST', `${api}/api-key`)))}
    />
  );
  return (
    <Section
      title="Send records"
      description="Run these from your CI server or pager. They need jq and curl, and take times in ISO 8601."
      action={replace}
    >
      <Tabs defaultValue="0" keepMounted={false}>
        <Tabs.List>
          {deliveries.map(({ title }, index) => (
            <Tabs.Tab key={title} value={String(index)}>
              {title}
            </Tabs.Tab>
          ))}
        </Tabs.List>
        {deliveries.map(({ title, path, body }, index) => (
          <Tabs.Panel key={title} value={String(index)}>
            <Group gap={6} my="md">
              <Text size="sm">First export</Text>
              {variablesOf(body).map((variable) => (
                <Code key={variable}>{variable}</Code>
              ))}
            </Group>
            <Copyable label="Copy the command" text={commandOf(`${PUBLIC_URL}/api${api}${path}`, body)} />
          </Tabs.Panel>
        ))}
      </Tabs>
      {newKey && <KeyDialog apiKey={newKey} onClose={() => setNewKey(undefined)} />}
    </Section>
  );
}
