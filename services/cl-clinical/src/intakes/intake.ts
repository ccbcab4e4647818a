import { assessmentCompleted, clIntakeFinalized, tellsOfSubstanceUse } from '@hearth/contracts';
import { aggregate, type Decision, type EventOf, internal, published, type Row, refuse } from '@hearth/platform';
import type { intakesModel } from '../../prisma/generated/models.ts';
import { entryOf, type OnChart, type Sealed, sealed } from '../charts/entry.ts';

export const intakeStatuses = ['draft', 'final'] as const;

export interface Intake extends Row<intakesModel> {
  readonly preliminary_diagnoses: string[];
}

type Links = Pick<Intake, 'site_id' | 'appointment_id' | 'lead_screening_id'>;

export type Findings = Partial<
  Pick<
    Intake,
    | 'chief_complaint'
    | 'history_of_present_illness'
    | 'medical_history'
    | 'mental_health_history'
    | 'substance_use_history'
    | 'social_history'
    | 'preliminary_diagnoses'
    | 'recommended_level_of_care'
    | 'sdoh_screening_id'
    | 'is_protected'
  >
>;

export const begun = internal('cl_intake_begun').of<OnChart<Links>>().withPersonal<Sealed<Findings>>();
export const revised = internal('cl_intake_revised').of<object>().withPersonal<Sealed<Findings>>();
export const finalized = published(clIntakeFinalized);
export const assessed = published(assessmentCompleted);

export const intake = aggregate<Intake>('intake', { notFound: 'INTAKE_NOT_FOUND', siteOf: ({ site_id }) => site_id })
  .startsWith(begun, (event) => ({
    intake_id: event.streamId,
    ...entryOf(event),
    ...event.data,
    status: 'draft',
    preliminary_diagnoses: [],
    ...event.personal,
  }))
  .on(revised, (state, { personal }) => ({ ...state, ...personal }))
  .on(finalized, (state, { recordedAt }) => ({ ...state, status: 'final', finalized_at: recordedAt }))
  .on(assessed);

type IntakeDecision = Decision<EventOf<typeof intake>>;

/** Which field meets each element that a jurisdiction can require. */
const FIELD_OF = new Map<string, keyof Findings>([
  ['chief_complaint', 'chief_complaint'],
  ['presenting_problem', 'chief_complaint'],
  ['history_present_illness', 'history_of_present_illness'],
  ['history_of_present_illness', 'history_of_present_illness'],
  ['medical_history', 'medical_history'],
  ['mental_health_history', 'mental_health_history'],
  ['psychiatric_history', 'mental_health_history'],
  ['substance_use_history', 'substance_use_history'],
  ['social_history', 'social_history'],
  ['preliminary_diagnoses', 'preliminary_diagnoses'],
  ['diagnostic_formulation', 'preliminary_diagnoses'],
  ['sdoh_screening_completed', 'sdoh_screening_id'],
]);

function has(findings: Findings, element: string): boolean {
  const field = FIELD_OF.get(element);
  return field !== undefined && String(findings[field] ?? '').trim() !== '';
}

/** An element that is not known is not met. */
export const elementsIn = (findings: Findings, required: readonly string[]): Record<string, boolean> =>
  Object.fromEntries(required.map((element) => [element, has(findings, element)]));

/** Any history of substance use protects it, even "none": otherwise being protected would itself give the answer. */
const isProtected = (findings: Findings) =>
  findings.is_protected ||
  has(findings, 'substance_use_history') ||
  /^(asam|level)_?\d/.test(findings.recommended_level_of_care ?? '') ||
  tellsOfSubstanceUse(findings);

export const begin = (
  _: unknown,
  { links, findings }: { links: OnChart<Links>; findings: Findings },
): IntakeDecision => [begun(links, sealed(links, findings, isProtected(findings)))];

/** Several people may write it, so once protected it stays so. */
export const revise = (state: Intake, findings: Findings): IntakeDecision =>
  state.status === 'draft'
    ? [revised({}, sealed(state, findings, state.is_protected || isProtected(findings)))]
    : refuse('CHART_ENTRY_CLOSED');

export function finalize(state: Intake, { by, required }: { by: string; required: readonly string[] }): IntakeDecision {
  if (state.status !== 'draft') return refuse('CHART_ENTRY_CLOSED');
  const missing = required.filter((element) => !has(state, element));
  if (missing.length > 0) return refuse('INTAKE_INCOMPLETE', { missing });
  const { intake_id, chart_id, appointment_id, is_protected, recommended_level_of_care } = state;
  return [
    finalized({ intake_assessment_id: intake_id, patient_id: chart_id, chart_id, clinician_id: by, appointment_id }),
    assessed({
      assessment_id: intake_id,
      patient_id: chart_id,
      assessment_type: 'intake',
      level_of_care_recommendation: is_protected ? undefined : recommended_level_of_care,
    }),
  ];
}
