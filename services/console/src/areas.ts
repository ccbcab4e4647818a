import { matchRoutes } from 'react-router';
import type { Area, PageEntry } from './area.ts';

const found = import.meta.glob<Area>('./areas/*/index.ts', { eager: true, import: 'area' });

export const areas = Object.values(found).sort((a, b) => a.order - b.order);

export const pages = areas.flatMap((area) => area.pages.map((page) => ({ ...page, area })));

const routes = pages.map((page) => ({ path: page.path, page }));

export const pageAt = (address: string) => matchRoutes(routes, address)?.[0]?.route.page;

export const isListed = ({ path, isUnlisted, permission }: PageEntry) =>
  !isUnlisted && !path.includes(':') && permission !== 'public';
