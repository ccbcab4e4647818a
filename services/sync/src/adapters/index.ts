import { Fault } from '@hearth/platform';
import { fhir } from './fhir/index.ts';
import type { Adapter } from './manifest.ts';
import { inOrder } from './order.ts';
import { planningCenter } from './planning-center/index.ts';

export const adapterNames = ['planning_center', 'fhir'] as const;
export type AdapterName = (typeof adapterNames)[number];

/** Ordered now, so that a service with a faulty manifest does not start. */
const withOrder = (adapter: Adapter) => ({ ...adapter, order: inOrder(adapter.entities) });

export const adapters = { planning_center: withOrder(planningCenter), fhir: withOrder(fhir) } satisfies Record<
  AdapterName,
  Adapter
>;

export function manifestOf(adapter: AdapterName, entity: string) {
  const manifest = adapters[adapter].entities[entity];
  if (!manifest) throw new Fault(`This version of ${adapter} has no entity ${entity}`);
  return manifest;
}
