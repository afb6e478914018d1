import type { Lake, Linked } from '@leadline/lake';

/**
 * These commits and all that are linked to one, however indirectly, by pull requests or by being in one group of `kin`.
 * No rule follows another link, so it finds for these what it would find in the whole. Undefined if they are too many.
 */
export async function entangledWith(
  lake: Lake,
  repoIds: string[],
  seeds: string[],
  kin: string[][],
): Promise<Linked | undefined> {
  const [shas, requestIds] = [new Set<string>(), new Set<string>()];
  for (let next = seeds; next.length > 0;) {
    const linked = await lake.links.linked(repoIds, next);
    if (!linked) return undefined;
    for (const sha of linked.shas) shas.add(sha);
    for (const id of linked.requestIds) requestIds.add(id);
    next = kin
      .filter((group) => group.some((sha) => shas.has(sha)))
      .flatMap((group) => group.filter((sha) => !shas.has(sha)));
  }
  return { shas: [...shas], requestIds: [...requestIds] };
}
