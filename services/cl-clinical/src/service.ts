import { defineService } from '@hearth/platform';
import { PrismaClient } from '../prisma/generated/client.ts';
import { allergies } from './allergies/index.ts';
import { assessments } from './assessments/index.ts';
import { charts } from './charts/index.ts';
import { consents } from './consents/index.ts';
import { fhirApi } from './fhir/index.ts';
import { inBasket } from './in-basket/index.ts';
import { incidents } from './incidents/index.ts';
import { intakes } from './intakes/index.ts';
import { labs } from './labs/index.ts';
import { medications } from './medications/index.ts';
import { documentation } from './notes/index.ts';
import { notifications } from './notifications/index.ts';
import { problems } from './problems/index.ts';
import { residential } from './residential/index.ts';
import { restraints } from './restraints/index.ts';
import { reviews } from './reviews/index.ts';
import { safetyPlans } from './safety-plans/index.ts';
import { socialNeeds } from './social-needs/index.ts';
import { transitions } from './transitions/index.ts';
import { treatmentPlans } from './treatment-plans/index.ts';

export const service = defineService({
  name: 'cl-clinical',
  core: 'cl',
  migrations: new URL('../migrations/', import.meta.url),
  prisma: (adapter) => new PrismaClient({ adapter }),
  features: [
    charts,
    consents,
    inBasket,
    notifications,
    documentation,
    problems,
    medications,
    allergies,
    labs,
    assessments,
    intakes,
    socialNeeds,
    treatmentPlans,
    safetyPlans,
    incidents,
    restraints,
    transitions,
    reviews,
    residential,
    fhirApi,
  ],
});
