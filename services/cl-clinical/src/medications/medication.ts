import { isSubstanceUseMedicine, medicationReconCompleted, tellsOfSubstanceUse } from '@hearth/contracts';
import { aggregate, type Decision, type EventOf, internal, published, type Row, refuse } from '@hearth/platform';
import type { medicationsModel, reconciliationsModel } from '../../prisma/generated/models.ts';
import { entryOf, type OnChart, type Sealed, sealed } from '../charts/entry.ts';

export const medicationStatuses = ['active', 'stopped'] as const;
export const occasions = ['admission', 'transfer', 'discharge', 'review'] as const;

type Medication = Row<medicationsModel>;
type Details = { readonly name: string; readonly dosage: string; readonly rxnorm_code?: string };

export const listed = internal('cl_medication_listed').of<OnChart>().withPersonal<Sealed<Details>>();
export const stopped = internal('cl_medication_stopped').of<object>();

export const medication = aggregate<Medication>('medication', { notFound: 'MEDICATION_NOT_FOUND' })
  .startsWith(listed, (event) => ({
    medication_id: event.streamId,
    ...entryOf(event),
    status: 'active',
    ...event.personal,
  }))
  .on(stopped, (state, { recordedAt }) => ({ ...state, status: 'stopped', stopped_at: recordedAt }));

export function listMedication(
  _: unknown,
  { chart_id, is_protected, ...details }: OnChart<Details & { is_protected?: boolean }>,
) {
  const isProtected = is_protected || isSubstanceUseMedicine(details.name) || tellsOfSubstanceUse(details.dosage);
  return [listed({ chart_id }, sealed({ chart_id }, details, isProtected))];
}

export const stop = ({ status }: Medication) => (status === 'active' ? [stopped({})] : []);

interface Choices {
  readonly continued_medication_ids: string[];
  readonly stopped_medication_ids: string[];
}

type Reconciliation = Omit<Row<reconciliationsModel>, keyof Choices> & Choices;

export const reconciled = internal('cl_medications_reconciled')
  .of<OnChart<{ occasion: string }>>()
  .withPersonal<Sealed<Choices>>();
export const completed = published(medicationReconCompleted);

export const reconciliation = aggregate<Reconciliation>('reconciliation', {
  notFound: 'RECONCILIATION_OF_MEDICATIONS_NOT_FOUND',
})
  .startsWith(reconciled, (event) => ({
    reconciliation_id: event.streamId,
    ...entryOf(event),
    ...event.data,
    continued_medication_ids: [],
    stopped_medication_ids: [],
    ...event.personal,
  }))
  .on(completed);

interface Reconcile extends OnChart<Choices> {
  readonly id: string;
  readonly by: string;
  readonly occasion: string;
  /** Those that the clinician may see. */
  readonly active: readonly Pick<Medication, 'medication_id' | 'is_protected'>[];
}

/** Each active medication is decided on, once. */
export function reconcile(_: unknown, command: Reconcile): Decision<EventOf<typeof reconciliation>> {
  const { id, by, chart_id, occasion, active, ...choices } = command;
  const decided = [...choices.continued_medication_ids, ...choices.stopped_medication_ids];
  const ids = active.map(({ medication_id }) => medication_id);
  if (decided.some((each) => !ids.includes(each))) return refuse('MEDICATION_NOT_FOUND');
  const medication_ids = ids.filter((each) => decided.filter((other) => other === each).length !== 1);
  if (medication_ids.length > 0) return refuse('MEDICATIONS_NOT_RECONCILED', { medication_ids });
  return [
    reconciled(
      { chart_id, occasion },
      sealed(
        command,
        choices,
        active.some(({ is_protected }) => is_protected),
      ),
    ),
    completed({ reconciliation_id: id, chart_id, completed_by: by }),
  ];
}
