import { counted, suggestionService, type Suggestion } from '@leadline/contracts';
import { Button, Card, Checkbox, Group, ScrollArea, Stack, Text, ThemeIcon, Title } from '@mantine/core';
import { useDisclosure } from '@mantine/hooks';
import { useMutation, useQuery } from '@tanstack/react-query';
import { CircleHelp, Lightbulb } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { client, query, refetchAll } from '../../api/client';
import { useProject } from '../../project/project';
import { useIsAdmin } from '../../session/session';
import { Problem } from '../../ui/problem';

interface Props {
  suggestion: Suggestion;
  kind: 'suggestion' | 'question' | 'dismissed';
}

function SuggestionItem({ suggestion: { id, title, evidence, options }, kind }: Props): ReactNode {
  const { name } = useProject();
  const [ticked, setTicked] = useState<string[]>();
  const values = ticked ?? options.filter(({ selected }) => selected).map(({ value }) => value);
  const [isChoosing, { open: choose }] = useDisclosure(
    kind === 'question' || (options.length > 0 && values.length === 0),
  );
  const accept = useMutation({
    mutationFn: () => client.call(suggestionService, 'acceptSuggestion', { name, id, body: { values: ticked } }),
    onSuccess: refetchAll,
  });
  const dismiss = useMutation({
    mutationFn: () => client.call(suggestionService, 'dismissSuggestion', { name, id }),
    onSuccess: refetchAll,
  });
  return (
    <Group component="li" aria-label={title} align="flex-start" wrap="nowrap" gap="sm">
      <ThemeIcon variant="light" radius="xl" color={kind === 'dismissed' ? 'gray' : undefined}>
        {kind === 'question' ? <CircleHelp size={16} /> : <Lightbulb size={16} />}
      </ThemeIcon>
      <Stack gap={6} miw={0} flex={1} style={{ overflowWrap: 'anywhere' }}>
        <div>
          <Text size="sm" fw={600}>
            {title}
          </Text>
          <Text size="sm" c="dimmed">
            {evidence}
          </Text>
        </div>
        {isChoosing && (
          <Checkbox.Group aria-label={title} value={values} onChange={setTicked}>
            <ScrollArea.Autosize mah={260} type="auto">
              <Stack gap="xs" p={4}>
                {options.map(({ value, label, detail }) => (
                  <Checkbox key={value} value={value} label={label} description={detail} />
                ))}
              </Stack>
            </ScrollArea.Autosize>
          </Checkbox.Group>
        )}
        <Problem error={accept.error ?? dismiss.error} />
        <Group gap="xs">
          <Button
            size="xs"
            loading={accept.isPending}
            disabled={options.length > 0 && values.length === 0}
            onClick={() => accept.mutate()}
          >
            Accept
          </Button>
          {options.length > 1 && !isChoosing && (
            <Button size="xs" variant="default" onClick={choose}>
              Choose from a list
            </Button>
          )}
          {kind !== 'dismissed' && (
            <Button size="xs" variant="subtle" loading={dismiss.isPending} onClick={() => dismiss.mutate()}>
              Dismiss
            </Button>
          )}
        </Group>
      </Stack>
    </Group>
  );
}

/** The changes to the set-up that Leadline proposes, for an admin to accept. */
export function Suggestions(): ReactNode {
  const { name } = useProject();
  const [showsDismissed, { toggle }] = useDisclosure();
  const { data, error, refetch } = useQuery({
    ...query(suggestionService, 'listSuggestions', { name }),
    enabled: useIsAdmin(),
    // They change with a run or an edit, and each of those refetches the page.
    staleTime: 60_000,
  });
  if (!data) return <Problem error={error} onRetry={() => void refetch()} />;
  const { suggestions, questions, dismissed } = data;
  const items = [
    ...suggestions.map((suggestion): Props => ({ suggestion, kind: 'suggestion' })),
    ...questions.map((suggestion): Props => ({ suggestion, kind: 'question' })),
    ...(showsDismissed ? dismissed : []).map((suggestion): Props => ({ suggestion, kind: 'dismissed' })),
  ];
  const switchDismissed = dismissed.length > 0 && (
    <Button variant="subtle" size="compact-xs" ml="auto" aria-expanded={showsDismissed} onClick={toggle}>
      {showsDismissed ? 'Hide' : 'Show'} {counted(dismissed.length, 'dismissed suggestion')}
    </Button>
  );
  if (items.length === 0) return switchDismissed;
  return (
    <Card component="section" aria-label="Suggestions">
      <Group gap="xs" mb="sm">
        <Title order={2}>Suggestions</Title>
        {switchDismissed}
      </Group>
      <Stack component="ul" p={0} m={0}>
        {items.map((item) => (
          <SuggestionItem key={item.suggestion.id} {...item} />
        ))}
      </Stack>
    </Card>
  );
}
