import {
  Choice,
  consentGaps,
  consentPurposes,
  Id,
  Instant,
  Label,
  Line,
  PART_2_NOTICE,
  Page,
  type ProtectedCategory,
  paging,
  protectedCategories,
  recipientTypes,
  Shape,
} from '@hearth/contracts';
import { knownMember, pageOf, plainRows, type RecordedEvent, refuse, type Work } from '@hearth/platform';
import { Type } from 'typebox';
import { chartOf, idsOf } from '../charts/chart.ts';
import { eventView, route } from '../toolkit.ts';
import { type Disclosure, disclose, recipientOf } from './check.ts';
import { type Attempt, channels, consent, disclosed, emergency, withheld, withholding } from './consent.ts';
import { Categories } from './routes.ts';

const { Optional } = Type;

const outcomes = ['disclosed', 'allowed', 'withheld'] as const;

const rowOf = ({
  id,
  data,
  personal,
  recordedAt,
  userId,
}: RecordedEvent<string, Attempt, { categories: readonly string[] }>) => ({
  disclosure_id: id,
  occurred_at: recordedAt,
  recorded_by: userId,
  outcome: data.channel === 'check' ? 'allowed' : 'disclosed',
  categories: personal?.categories ?? [],
  ...data,
});

export const disclosureViews = [
  eventView('disclosures', consent, disclosed, (event) => [{ ...rowOf(event), consent_id: event.streamId }]),
  eventView('disclosures', emergency, disclosed, (event) => [{ ...rowOf(event), emergency_access_id: event.streamId }]),
  eventView('disclosures', withholding, withheld, (event) => [{ ...rowOf(event), outcome: 'withheld' }]),
];

const CATEGORY_OF = new Map<string, ProtectedCategory>([
  ...protectedCategories.map((category) => [category, category] as const),
  ['Condition', 'diagnoses'],
  ['MedicationRequest', 'medications'],
  ['AllergyIntolerance', 'medications'],
  ['Observation', 'test_results'],
]);

/** One that is not known stays as it is, and so matches no consent. */
const purposesOf = (purpose: string) =>
  purpose.toUpperCase() === 'TPO' ? ['treatment', 'payment', 'operations'] : [purpose.toLowerCase()];

/** To whoever a consent for someone outside names. It must be a consent of this chart. */
export async function discloseOutside(
  work: Work,
  chartId: string,
  consentId: string | undefined,
  what: Pick<Disclosure, 'purposes' | 'categories' | 'channel'>,
) {
  const verdict = await disclose(work, chartId, { recipient_type: 'outside', recipient_id: consentId, ...what });
  if (!verdict.isAllowed) throw refuse('CONSENT_REQUIRED', { denial_reason: verdict.gap });
  return { disclosure_id: verdict.logId, notice: PART_2_NOTICE };
}

export const disclosureRoutes = [
  route({
    method: 'POST',
    path: '/consent/check',
    summary: 'Ask whether protected records may be disclosed. Also at /api/v1/platform/consent/check',
    permission: 'cl.consents.check',
    requestsPerMinute: 300,
    body: Shape({
      patient_id: Id,
      purpose_of_use: Type.String({
        pattern: '^\\w+$',
        maxLength: 64,
        description: `TPO, or one of ${consentPurposes.join(', ')}`,
      }),
      resource_type: Optional(Line(64)),
      encounter_id: Optional(Id),
      user_id: Optional(Id),
      payer_id: Optional(Id),
    }),
    response: Shape({
      allowed: Type.Boolean(),
      obligations: Optional(Type.Array(Type.String())),
      notice: Optional(Type.String()),
      denial_reason: Optional(Label(consentGaps)),
      audit_id: Optional(Id),
    }),
    // Never answered from an Idempotency-Key: that would be a yes from before a revocation.
    handle: ({ body: { patient_id, purpose_of_use, resource_type = '', user_id, payer_id } }, { log, member }) =>
      log(async (work) => {
        const other = user_id === member.userId ? undefined : user_id && (await work.load(knownMember, user_id));
        const asked = other
          ? ({ recipient_type: other.key ? 'application' : 'care_team', recipient_id: user_id } as const)
          : recipientOf(member);
        const category = CATEGORY_OF.get(resource_type);
        const verdict = await disclose(work, patient_id, {
          ...(payer_id ? { recipient_type: 'payer', recipient_id: payer_id } : asked),
          purposes: purposesOf(purpose_of_use).map(
            (each) => consentPurposes.find((known) => known === each) ?? 'unknown',
          ),
          categories: category ? [category] : protectedCategories,
          channel: 'check',
        });
        return verdict.isAllowed
          ? { allowed: true, obligations: ['part2_notice'], notice: PART_2_NOTICE, audit_id: verdict.logId }
          : { allowed: false, denial_reason: verdict.gap, audit_id: verdict.logId };
      }),
  }),

  route({
    method: 'POST',
    path: '/disclosures',
    summary: 'Log records that you are about to give to someone outside, if their consent allows it',
    permission: 'cl.consents.disclose',
    body: Shape({ consent_id: Id, purpose: Choice(consentPurposes), categories: Categories }),
    status: 201,
    response: Shape({ disclosure_id: Optional(Id), notice: Type.String() }),
    handle: ({ body: { consent_id, purpose, categories } }, { transact }) =>
      transact(async (work) => {
        const { chart_id } = await work.load(consent, consent_id);
        return discloseOutside(work, chart_id, consent_id, { purposes: [purpose], categories, channel: 'manual' });
      }),
  }),

  route({
    method: 'GET',
    path: '/disclosures',
    summary: 'The account of disclosures and refusals, latest first',
    permission: 'cl.disclosures.view',
    auditsReads: true,
    query: Shape({
      chart_id: Optional(Id),
      consent_id: Optional(Id),
      emergency_access_id: Optional(Id),
      outcome: Optional(Choice(outcomes)),
      ...paging,
    }),
    response: Page({
      disclosures: Type.Array(
        Shape({
          disclosure_id: Id,
          chart_id: Id,
          occurred_at: Instant,
          outcome: Label(outcomes),
          channel: Label(channels),
          recipient_type: Label(recipientTypes),
          recipient_id: Optional(Id),
          purposes: Type.Array(Label([...consentPurposes, 'unknown'])),
          categories: Type.Array(Label(protectedCategories)),
          consent_id: Optional(Id),
          emergency_access_id: Optional(Id),
          denial_reason: Optional(Label(consentGaps)),
          recorded_by: Optional(Id),
        }),
      ),
    }),
    async handle({ query: { chart_id, page, page_size, ...filters } }, { inspect, read }) {
      const ids = chart_id ? idsOf(await inspect((work) => chartOf(work, chart_id))) : undefined;
      const where = { ...filters, chart_id: ids && { in: ids } };
      const { window, counts } = pageOf({ page, page_size });
      return read(async (db) => ({
        disclosures: plainRows(
          await db.disclosures.findMany({
            where,
            orderBy: [{ occurred_at: 'desc' }, { disclosure_id: 'desc' }],
            ...window,
          }),
        ),
        ...counts(await db.disclosures.count({ where })),
      }));
    },
  }),
];
