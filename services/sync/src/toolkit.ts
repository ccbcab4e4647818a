import { toolkit } from '@hearth/platform';
import type { PrismaClient } from '../prisma/generated/client.ts';

export type Db = PrismaClient;

export const { command, query, route, openRoute, stateView, job, timer } = toolkit<Db>();
