import { Fault, type Service } from '@hearth/platform';

/** The cores. Each is loaded only when asked for, so that `hearth serve` holds one. */
const loaders: Readonly<Record<string, () => Promise<{ service: Service }>>> = {
  'pf-foundation': () => import('@hearth/pf-foundation'),
  'fw-workflow': () => import('@hearth/fw-workflow'),
  'rh-housing': () => import('@hearth/rh-housing'),
  'fa-finance': () => import('@hearth/fa-finance'),
  'ce-engagement': () => import('@hearth/ce-engagement'),
  'cl-clinical': () => import('@hearth/cl-clinical'),
  'pm-practice': () => import('@hearth/pm-practice'),
  'hr-workforce': () => import('@hearth/hr-workforce'),
  'gr-governance': () => import('@hearth/gr-governance'),
  'it-technology': () => import('@hearth/it-technology'),
  'fm-facilities': () => import('@hearth/fm-facilities'),
  'lo-leadership': () => import('@hearth/lo-leadership'),
  sync: () => import('@hearth/sync'),
};

export const serviceNames = Object.keys(loaders);

export async function loadService(name: string): Promise<Service> {
  const load = Object.hasOwn(loaders, name) ? loaders[name] : undefined;
  if (!load) throw new Fault(`There is no service named ${name}. Choose from ${serviceNames.join(', ')}.`);
  return (await load()).service;
}

export const loadServices = (names: readonly string[] = serviceNames) => Promise.all(names.map(loadService));
