import {
  Choice,
  clFhirBundleExported,
  consentPurposes,
  Id,
  isUuid,
  PART_2_NOTICE,
  type PatientDetails,
  type PatientVisits,
  type ProtectedCategory,
  Shape,
} from '@hearth/contracts';
import { aggregate, type Feature, invalid, type MemberContext, published, refuse } from '@hearth/platform';
import type { Resource } from '@medplum/fhirtypes';
import { Type } from 'typebox';
import { type Chart, chartOf, idsOf } from '../charts/chart.ts';
import { fromPractice } from '../charts/practice.ts';
import { type Disclosure, disclose, recipientOf, verdictOn } from '../consents/check.ts';
import { type Db, openRoute, route } from '../toolkit.ts';
import { capabilities, fhir, searchable, searchset } from './protocol.ts';
import {
  allergiesOf,
  conditionsOf,
  encounterResource,
  medicationRequestsOf,
  observationsOf,
  patientResource,
} from './resources.ts';

const { Optional } = Type;

type Searchable = (typeof searchable)[number];

/** Of each type. A longer list is refused rather than cut short. */
const MAX_RESOURCES = 2000;

const exported = published(clFhirBundleExported);
const exchange = aggregate<object>('fhir_exchange').startsWith(exported, () => ({}));

const CATEGORY_OF: Record<Searchable, ProtectedCategory> = {
  Condition: 'diagnoses',
  MedicationRequest: 'medications',
  AllergyIntolerance: 'medications',
  Observation: 'test_results',
};

async function readAll(db: Db, type: Searchable, chartIds: string[], patientId: string): Promise<Resource[]> {
  const all = {
    where: { chart_id: { in: chartIds } },
    orderBy: { recorded_at: 'asc' },
    take: MAX_RESOURCES + 1,
  } as const;
  function each<Row>(rows: Row[], resourcesOf: (row: Row, patientId: string) => Resource[]) {
    if (rows.length > MAX_RESOURCES) throw refuse('CHART_LIMIT_REACHED', { max_resources: MAX_RESOURCES });
    return rows.flatMap((row) => resourcesOf(row, patientId));
  }
  if (type === 'Condition') return each(await db.problems.findMany(all), conditionsOf);
  if (type === 'MedicationRequest') return each(await db.medications.findMany(all), medicationRequestsOf);
  if (type === 'AllergyIntolerance') return each(await db.allergies.findMany(all), allergiesOf);
  return each(await db.lab_orders.findMany(all), observationsOf);
}

const isProtected = ({ meta }: Resource) => meta?.security !== undefined;

const releaseOf = ({ member }: MemberContext<Db>, type: Searchable, purpose: string): Disclosure => ({
  ...recipientOf(member),
  purposes: [purpose],
  categories: [CATEGORY_OF[type]],
  channel: 'fhir',
});

/** Those that the caller may have. Nothing in the answer says whether any were left out. */
async function release(
  context: MemberContext<Db>,
  chart: Chart,
  types: readonly Searchable[],
  purpose: string,
  chartIds = idsOf(chart),
) {
  const resources: Resource[] = [];
  for (const type of types) {
    const all = await context.read((db) => readAll(db, type, chartIds, chart.chart_id));
    const intended = releaseOf(context, type, purpose);
    const isAllowed =
      all.some(isProtected) && (await context.log((work) => disclose(work, chart.chart_id, intended))).isAllowed;
    resources.push(...all.filter((each) => isAllowed || !isProtected(each)));
  }
  return resources;
}

const bundleOf = (resources: Resource[], now: string) =>
  searchset(resources, resources.some(isProtected) ? PART_2_NOTICE : undefined, now);

/** A FHIR id is any short text, so one that is no UUID is unknown and not malformed. */
function patientIdIn(reference: string): string {
  const id = reference.replace(/^Patient\//, '').toLowerCase();
  if (!isUuid(id)) throw refuse('PATIENT_NOT_FOUND');
  return id;
}

const patientFor = async (context: MemberContext<Db>, id: string) => {
  const { organizationId } = context.member;
  const details = await fromPractice<PatientDetails>(context, organizationId, `/patients/${id}?fhir_resource=Patient`);
  return patientResource(details, organizationId, context.now());
};

const AnyResource = Type.Unsafe<Resource>({ type: 'object', additionalProperties: true, description: 'FHIR R4' });
const Reference = Type.String({ maxLength: 80 });
const common = {
  purpose: Optional(Choice(consentPurposes)),
  _format: Optional(Choice(['json', 'application/fhir+json'])),
};

const reading = {
  method: 'GET',
  permission: 'cl.fhir.read',
  dialect: fhir,
  auditsReads: true,
  response: AnyResource,
} as const;
const ofPatient = { ...reading, params: Shape({ id: Reference }), query: Shape(common) };

const search = (type: Searchable) =>
  route({
    ...reading,
    path: `/fhir/r4/${type}`,
    summary: `Search a patient's ${type} resources. Also at /fhir/r4`,
    query: Shape({ patient: Optional(Reference), patient_id: Optional(Id), chart_id: Optional(Id), ...common }),
    async handle({ query: { patient, patient_id = patient, chart_id, purpose = 'treatment' } }, context) {
      if (!patient_id) throw invalid([{ field: 'patient', problem: 'is required' }]);
      const chart = await context.inspect((work) => chartOf(work, patientIdIn(patient_id)));
      const chartIds = idsOf(chart).filter((id) => id === (chart_id ?? id));
      return bundleOf(await release(context, chart, [type], purpose, chartIds), context.now());
    },
  });

export const fhirApi: Feature = {
  aggregates: [exchange],
  routes: [
    ...searchable.map(search),
    openRoute({
      method: 'GET',
      path: '/fhir/r4/metadata',
      summary: 'The CapabilityStatement. Also at /fhir/r4',
      permission: 'public',
      dialect: fhir,
      query: Shape({ _format: common._format }),
      response: AnyResource,
      handle: async () => capabilities,
    }),

    route({
      ...ofPatient,
      path: '/fhir/r4/Patient/:id',
      summary: 'Read a Patient. Also at /fhir/r4',
      handle: async ({ params }, context) => patientFor(context, patientIdIn(params.id)),
    }),

    route({
      ...ofPatient,
      path: '/fhir/r4/Patient/:id/$everything',
      summary: "Export a patient's record as one bundle. Also at /fhir/r4",
      requestsPerMinute: 10,
      async handle({ params, query: { purpose = 'treatment' } }, context) {
        const chart = await context.inspect((work) => chartOf(work, patientIdIn(params.id)));
        const { chart_id } = chart;
        const [patient, { encounters }] = await Promise.all([
          patientFor(context, chart_id),
          fromPractice<PatientVisits>(context, context.member.organizationId, `/patients/${chart_id}/visits`),
        ]);
        const resources = [
          patient,
          ...(await release(context, chart, searchable, purpose)),
          ...encounters.map((each) => encounterResource(each, chart_id)),
        ];
        // Counted without the protected ones, and with what the consents allow rather than what was sent: neither tells of them.
        const open = resources.filter((each) => !isProtected(each));
        await context.log(async (work) => {
          const exchange_log_id = work.newId();
          const verdicts = await Promise.all(
            searchable.map((type) => verdictOn(work, chart, releaseOf(context, type, purpose))),
          );
          await work.append(
            exchange,
            exchange_log_id,
            exported({
              chart_id,
              exchange_log_id,
              exchange_type: 'fhir_api',
              resource_types: [...new Set(open.map(({ resourceType }) => resourceType))],
              record_count: open.length,
              has_part2_consent: verdicts.some(({ isAllowed }) => isAllowed),
            }),
          );
        });
        return bundleOf(resources, context.now());
      },
    }),
  ],
};
