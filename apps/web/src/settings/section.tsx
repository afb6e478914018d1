import { Box, Button, Card, Flex, Group, Text, Title } from '@mantine/core';
import type { ReactNode } from 'react';
import { Form } from '../forms/form';
import { Problem } from '../ui/problem';
import type { Draft } from './draft';

interface Props extends SectionProps {
  draft: Pick<Draft<object>, 'state' | 'error' | 'discard' | 'save'>;
  /** Whether the children show the draft's error beside a field. */
  showsError: boolean;
}

const NOTES = { clean: '', edited: 'Not saved yet', saving: '', saved: 'Saved' };

/** A part of the settings that is saved by itself. */
export function FormSection({ draft, showsError, children, ...section }: Props): ReactNode {
  const { state, error, discard, save } = draft;
  return (
    <Section {...section}>
      <Form onSubmit={save}>
        {children}
        {!showsError && <Problem error={error} />}
        <Group justify="flex-end" gap="xs">
          <Text size="sm" c="dimmed" role="status" mr="auto">
            {NOTES[state]}
          </Text>
          {state === 'edited' && (
            <Button variant="default" onClick={discard}>
              Discard
            </Button>
          )}
          <Button type="submit" variant={state === 'edited' ? 'filled' : 'default'} loading={state === 'saving'}>
            Save
          </Button>
        </Group>
      </Form>
    </Section>
  );
}

interface SectionProps {
  /** For a link that ends in `#id`. */
  id?: string;
  title: string;
  description: string;
  children: ReactNode;
}

export function Section({ id, title, description, children }: SectionProps): ReactNode {
  return (
    <Flex
      component="section"
      id={id}
      tabIndex={id ? -1 : undefined}
      aria-label={title}
      direction={{ base: 'column', md: 'row' }}
      columnGap={48}
      rowGap="xs"
    >
      <Box w={{ md: 280 }} pt={{ md: 'sm' }} flex="none">
        <Title order={2}>{title}</Title>
        <Text size="sm" c="dimmed" mt={4}>
          {description}
        </Text>
      </Box>
      <Card flex="1 1 auto" miw={0}>
        {children}
      </Card>
    </Flex>
  );
}
