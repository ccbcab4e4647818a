import { defineService } from '@hearth/platform';
import { PrismaClient } from '../prisma/generated/client.ts';
import { actions } from './actions/index.ts';
import { alignment } from './alignment/index.ts';
import { goals } from './goals/index.ts';
import { issues } from './issues/index.ts';
import { meetings } from './meetings/index.ts';
import { scorecards } from './scorecards/index.ts';
import { strategy } from './strategy/index.ts';
import { todos } from './todos/index.ts';

export const service = defineService({
  name: 'lo-leadership',
  core: 'lo',
  migrations: new URL('../migrations/', import.meta.url),
  prisma: (adapter) => new PrismaClient({ adapter }),
  features: [strategy, goals, actions, alignment, todos, issues, meetings, scorecards],
});
