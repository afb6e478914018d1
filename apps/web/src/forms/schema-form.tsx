import type { FieldProblem, JsonObject } from '@leadline/contracts';
import { Button, Group, Stack } from '@mantine/core';
import { useDisclosure } from '@mantine/hooks';
import { ChevronDown, ChevronRight } from 'lucide-react';
import type { ReactNode } from 'react';
import { FieldInputs } from './field-input';
import { fieldsOf, isFilled } from './fields';
import { problemsBelow } from './problems';

interface Props {
  /** A JSON Schema from a plugin's manifest. */
  schema: JsonObject;
  /** A field that it lacks shows its default. */
  value: JsonObject;
  onChange: (value: JsonObject) => void;
  /** With paths from the top of `value`. */
  errors: FieldProblem[];
  /** The field that has the focus at first. */
  focusKey?: string;
}

/** The inputs of a form. The `<form>` around them, and its buttons, are the caller's. */
export function SchemaForm({ schema, ...props }: Props): ReactNode {
  const fields = fieldsOf(schema);
  const advanced = fields.filter((field) => field.advanced);
  const [isAsked, { toggle }] = useDisclosure(
    advanced.some(({ key }) => key === props.focusKey || isFilled(props.value[key])),
  );
  const isOpen = isAsked || advanced.some(({ key }) => problemsBelow(props.errors, key).length > 0);
  return (
    <Stack>
      <FieldInputs fields={fields.filter((field) => !field.advanced)} {...props} />
      {advanced.length > 0 && (
        <Group>
          <Button
            variant="transparent"
            size="compact-sm"
            px={0}
            aria-expanded={isOpen}
            leftSection={isOpen ? <ChevronDown size={16} /> : <ChevronRight size={16} />}
            onClick={toggle}
          >
            More options
          </Button>
        </Group>
      )}
      {isOpen && <FieldInputs fields={advanced} {...props} />}
    </Stack>
  );
}
