import { defineService } from '@hearth/platform';
import { PrismaClient } from '../prisma/generated/client.ts';
import { campuses } from './community/campuses.ts';
import { groupEvents } from './community/group-events.ts';
import { groups } from './community/groups.ts';
import { contacts } from './contacts/index.ts';
import { fundraising } from './fundraising/index.ts';
import { households } from './households/index.ts';
import { leads } from './leads/index.ts';
import { messages } from './messages/index.ts';
import { partners } from './partners/index.ts';
import { screenings } from './screenings/index.ts';
import { suppressions } from './suppressions/index.ts';
import { webForms } from './web-forms/index.ts';

export const service = defineService({
  name: 'ce-engagement',
  core: 'ce',
  migrations: new URL('../migrations/', import.meta.url),
  prisma: (adapter) => new PrismaClient({ adapter }),
  features: [
    contacts,
    households,
    leads,
    screenings,
    webForms,
    suppressions,
    messages,
    partners,
    fundraising,
    campuses,
    groups,
    groupEvents,
  ],
});
