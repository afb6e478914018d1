import type { ProductionDeployment } from '@leadline/lake';

export interface Deployment extends ProductionDeployment {
  /** Its place among the project's deployments, which tells apart two that finished together. */
  order: number;
}

/** By id, and in order. */
export type Deployments = ReadonlyMap<string, Deployment>;

export function indexDeployments(inOrder: ProductionDeployment[]): Deployments {
  return new Map(inOrder.map((deployment, order) => [deployment.id, { order, ...deployment }]));
}

export function titleOf({ displayTitle, name }: Deployment): string {
  return displayTitle ?? name;
}
