import { defineService } from '@hearth/platform';
import { PrismaClient } from '../prisma/generated/client.ts';
import { contacts } from './contacts/index.ts';
import { fundraising } from './fundraising/index.ts';
import { households } from './households/index.ts';

export const service = defineService({
  name: 'ce-engagement',
  core: 'ce',
  migrations: new URL('../migrations/', import.meta.url),
  prisma: (adapter) => new PrismaClient({ adapter }),
  features: [contacts, households, fundraising],
});
