import { matcher } from '@leadline/contracts';
import { forEachPaced } from '@leadline/plugin-sdk';
import type { Deployment } from '../deployments';
import type { History } from '../history';

/** The deployments that ship a hotfix. */
export async function findHotfixes(history: History, hotfixPattern: string): Promise<Set<Deployment>> {
  const isHotfix = matcher(hotfixPattern);
  const hotfixes = new Set<Deployment>();
  await forEachPaced(history.pullRequests, (request) => {
    const shipment = history.shipmentOf(request.landingSha);
    if (!shipment || shipment.inBaseline) return;
    if (request.headRef && isHotfix?.(request.headRef) && history.owns.request(request))
      hotfixes.add(shipment.deployment);
  });
  return hotfixes;
}
