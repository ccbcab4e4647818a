import { defineService } from '@hearth/platform';
import { PrismaClient } from '../prisma/generated/client.ts';
import { apiKeys } from './api-keys/index.ts';
import { audit } from './audit/index.ts';
import { sharedConfiguration } from './configuration/index.ts';
import { credentials } from './credentials/index.ts';
import { dispatch } from './dispatch/index.ts';
import { documents } from './documents/index.ts';
import { erasure } from './erasure/index.ts';
import { fields } from './fields/index.ts';
import { flags } from './flags/index.ts';
import { jurisdictions } from './jurisdictions/index.ts';
import { mails } from './mail/index.ts';
import { notifications } from './notifications/index.ts';
import { organizations } from './organizations/index.ts';
import { pdfs } from './pdfs/index.ts';
import { quotas } from './quotas/index.ts';
import { roles } from './roles/index.ts';
import { security } from './security/index.ts';
import { sessions } from './sessions/index.ts';
import { singleSignOn } from './single-sign-on/index.ts';
import { sites } from './sites/index.ts';
import { slas } from './slas/index.ts';
import { users } from './users/index.ts';
import { webhooks } from './webhooks/index.ts';

export const service = defineService({
  name: 'pf-foundation',
  core: 'pf',
  migrations: new URL('../migrations/', import.meta.url),
  prisma: (adapter) => new PrismaClient({ adapter }),
  features: [
    organizations,
    sites,
    users,
    roles,
    credentials,
    sessions,
    singleSignOn,
    apiKeys,
    security,
    audit,
    erasure,
    sharedConfiguration,
    fields,
    flags,
    jurisdictions,
    quotas,
    dispatch,
    slas,
    mails,
    notifications,
    webhooks,
    documents,
    pdfs,
  ],
});
