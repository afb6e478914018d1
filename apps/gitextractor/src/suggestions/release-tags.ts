import { DEFAULT_RELEASE_PATTERN, groupBy, listed, type Confidence } from '@leadline/contracts';
import { anyOf, frequencyOf, shapeOf, signalsOf, type RuleProposal } from '@leadline/plugin-sdk';
import { chooseReleases, type Repository } from '../releases/choice';
import { seriesOf, timeOf, type Tag } from '../releases/version-tags';

const MIN_TAGS = 2;
const MAX_OPTIONS = 30;

/** Tags that are named alike. */
interface TagGroup {
  /** The newest one's name. */
  example: string;
  tags: Tag[];
  isVersion: boolean;
}

/** The version tags by prefix, and then the other tags by their shape, such as `prod-17` and `prod-18`. */
function groupsOf(tags: Tag[], repositoryName: string): TagGroup[] {
  const versions = seriesOf(tags, repositoryName).map((series) => series.tags);
  const taken = new Set(versions.flat());
  const inOrder = tags.filter((tag) => !taken.has(tag)).sort((a, b) => timeOf(a) - timeOf(b));
  const others = [...groupBy(inOrder, ({ name }) => shapeOf(name)).values()].filter(({ length }) => length >= MIN_TAGS);
  return [...versions, ...others.sort((a, b) => b.length - a.length)]
    .map((own, index) => ({ example: own.at(-1)?.name ?? '', tags: own, isVersion: index < versions.length }))
    .slice(0, MAX_OPTIONS);
}

function frequencyOfTags(groups: TagGroup[]): string {
  return frequencyOf(
    groups.flatMap(({ tags }) => tags.map((tag) => ({ finishedAt: timeOf(tag) }))),
    'tag',
  );
}

/** Undefined if the present choice of tags is beyond doubt. */
function guess(
  groups: TagGroup[],
  current: TagGroup[],
  isAutomatic: boolean,
): { confidence: Confidence; selected: TagGroup[] } | undefined {
  const inProduction = groups.filter(({ example }) => signalsOf(example).environment === 'production');
  const isElsewhere = ({ example }: TagGroup): boolean => signalsOf(example).environment === 'other';
  if (current.length > 0) {
    if (!isAutomatic) return undefined;
    if (inProduction.length > 0 && current.every(isElsewhere)) return { confidence: 'sure', selected: inProduction };
    const hasRival = groups.some(
      (group) => !current.includes(group) && (group.isVersion || inProduction.includes(group)),
    );
    return hasRival ? { confidence: 'unsure', selected: current } : undefined;
  }
  if (inProduction.length > 0) return { confidence: 'sure', selected: inProduction };
  const likely = groups.find(
    (group) =>
      !isElsewhere(group) &&
      (group.isVersion ||
        /^(v|r|rel[-_]?)\d+$/.test(group.example) ||
        ['deploys', 'mayDeploy'].includes(signalsOf(group.example).action ?? '')),
  );
  return likely ? { confidence: 'likely', selected: [likely] } : { confidence: 'unsure', selected: [] };
}

export function proposeReleaseTags(scopeId: string, tags: Tag[], repository: Repository): RuleProposal[] {
  const groups = groupsOf(tags, repository.name);
  const releases = new Set(chooseReleases(tags, repository).releases);
  const current = groups.filter((group) => group.tags.some((tag) => releases.has(tag)));
  const isAutomatic = repository.releasePattern === DEFAULT_RELEASE_PATTERN;
  const guessed = groups.length > 0 && (isAutomatic || releases.size === 0) && guess(groups, current, isAutomatic);
  if (!guessed) return [];
  const { confidence, selected } = guessed;
  const examples = listed(selected.map(({ example }) => example));
  // A group's value must outlast its next tag.
  const valueOf = (group: TagGroup): string =>
    shapeOf(group.tags[0]?.name ?? '')
      .replaceAll('\\d+', 'N')
      .replaceAll('\\', '');
  return [
    {
      key: ['releaseTags', scopeId, selected.map(valueOf)],
      subject: 'deployments',
      confidence,
      ...(confidence === 'unsure'
        ? {
            title: `Which tags of ${repository.name} are releases?`,
            evidence: `${current.length > 0 ? `So far, those like ${examples} count` : 'So far, none counts'}. Each tag of a kind that you tick will count as a deployment to production.`,
          }
        : {
            title: `Tags like ${examples} look like the releases of ${repository.name}`,
            evidence: `${frequencyOfTags(selected)}. Accepting counts each as a deployment to production.`,
          }),
      options: groups.map((group) => ({
        value: valueOf(group),
        label: `Tags like ${group.example}`,
        detail: frequencyOfTags([group]),
        selected: selected.includes(group),
      })),
      changesFor(values) {
        const chosen = values ? groups.filter((group) => values.includes(valueOf(group))) : selected;
        const releasePattern = anyOf(chosen.flatMap((group) => group.tags.map(({ name }) => shapeOf(name))));
        return [{ scopeIds: [scopeId], rulesFor: () => ({ releasePattern }) }];
      },
    },
  ];
}
