import { consumer, counter, type Feature } from '@hearth/platform';
import { stateView } from '../toolkit.ts';
import { fhirAccess, serviceRoutes } from './for-services.ts';
import { moveRecords } from './merging.ts';
import { patient } from './patient.ts';
import { resident } from './residents.ts';
import { patientEntity, routes, rowOf } from './routes.ts';

export const patients: Feature = {
  aggregates: [patient, resident, counter, fhirAccess],
  views: [stateView('patients', patient, (state) => [rowOf(state)])],
  entities: [patientEntity],
  routes: [...routes, ...serviceRoutes],
  consumers: [consumer('merges', [moveRecords])],
};
