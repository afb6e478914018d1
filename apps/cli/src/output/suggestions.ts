import type { Suggestion, SuggestionList } from '@leadline/contracts';
import { formatTable, oneLine } from './text';

function formatSuggestion({ id, title, evidence, options }: Suggestion): string {
  const rows = options.map(({ value, label, detail, selected }) => [
    `  [${selected ? 'x' : ' '}] ${value}`,
    label === value ? detail : `${label}: ${detail}`,
  ]);
  const lines = [`  ${title}`, `    ${evidence}`].map(oneLine);
  return [...lines, ...(rows.length > 0 ? [formatTable(rows)] : []), `    id: ${oneLine(id)}`].join('\n');
}

/** A paragraph for each list that is not empty. */
export function formatSuggestions(list: SuggestionList | undefined): string[] {
  if (!list) return [];
  const { suggestions, questions, dismissed } = list;
  const sections: [heading: string, entries: string[]][] = [
    ['Suggestions. Take one with --accept ID, or all with --accept-all.', suggestions.map(formatSuggestion)],
    ['Questions. Answer one with --accept ID --choose VALUE...', questions.map(formatSuggestion)],
    ['Dismissed', dismissed.map(({ id, title }) => oneLine(`  ${title} (id: ${id})`))],
  ];
  return sections.flatMap(([heading, entries]) => (entries.length > 0 ? [heading, ...entries].join('\n') : []));
}
