import { hrJobDescriptionStatusChanged, Id, Instant, Label, Line, Shape } from '@hearth/contracts';
import {
  about,
  aggregate,
  type Decision,
  type EventOf,
  internal,
  published,
  type Row,
  refuse,
  wrongStatus,
} from '@hearth/platform';
import { type Static, Type } from 'typebox';
import type { job_description_agreementsModel } from '../../prisma/generated/models.ts';
import type { JobDescription } from '../positions/position.ts';

const { Optional } = Type;

export const agreementStatuses = [
  'draft',
  'pending_manager_signature',
  'pending_employee_signature',
  'signed',
  'cancelled',
] as const;

export const Signature = Shape({
  signature_id: Id,
  party: Label(['manager', 'employee']),
  signer_id: Id,
  typed_name: Optional(Line(200)),
  signed_at: Instant,
});
type Signature = Static<typeof Signature>;

export interface Agreement extends Row<job_description_agreementsModel> {
  /** As it stood when the agreement was drawn up. */
  readonly content: JobDescription;
  readonly signatures: Signature[];
}

type Terms = Pick<Agreement, 'employee_id' | 'manager_id' | 'position_id' | 'job_title' | 'sha256'>;

export const drawnUp = internal('hr_job_agreement_drawn_up').of<Terms & Pick<Agreement, 'content'>>();
export const signed = internal('hr_job_agreement_signed')
  .of<Omit<Signature, 'typed_name'>>()
  .withPersonal<{ typed_name: string }>();
export const filed = internal('hr_job_agreement_filed').of<{ document_id: string }>();
export const statusChanged = published(hrJobDescriptionStatusChanged);

export const agreement = aggregate<Agreement>('job_description_agreement', { notFound: 'JOB_AGREEMENT_NOT_FOUND' })
  .startsWith(drawnUp, ({ streamId, data, recordedAt }) => ({
    agreement_id: streamId,
    ...data,
    status: 'draft',
    signatures: [],
    created_at: recordedAt,
  }))
  .on(signed, (state, { data, personal }) => ({
    ...state,
    signatures: [...state.signatures, { ...data, ...personal }],
  }))
  .on(filed, (state, { data }) => ({ ...state, ...data }))
  .on(statusChanged, (state, { data }) =>
    data.new_status === 'filed' ? state : { ...state, status: data.new_status },
  );

type AgreementDecision = Decision<EventOf<typeof agreement>>;

const becomes = (
  { agreement_id, employee_id, manager_id }: Agreement,
  new_status: (typeof agreementStatuses)[number] | 'filed',
) => statusChanged({ agreement_id, employee_id, manager_id, new_status });

export const send = (state: Agreement): AgreementDecision =>
  state.status === 'draft' ? [becomes(state, 'pending_manager_signature')] : wrongStatus(state);

export interface Signing {
  readonly signature_id: string;
  readonly signer_id: string;
  readonly typed_name: string;
  readonly sha256: string;
  /** The signer is the employee's manager now, or may sign in a manager's place. */
  readonly isManager: boolean;
}

/** The manager signs first. Nobody signs for both parties. */
export function sign(
  state: Agreement,
  { signature_id, signer_id, typed_name, sha256, isManager }: Signing,
  signed_at: string,
): AgreementDecision {
  if (!state.status.startsWith('pending_')) return wrongStatus(state);
  const party = state.status === 'pending_manager_signature' ? 'manager' : 'employee';
  const isEmployee = signer_id === state.employee_id;
  if (party === 'employee' ? !isEmployee : isEmployee || !isManager) return refuse('NOT_THE_SIGNER');
  if (sha256 !== state.sha256) return refuse('JOB_DESCRIPTION_DIFFERS');
  return [
    signed({ signature_id, party, signer_id, signed_at }, about(signer_id, { typed_name })),
    becomes(state, party === 'manager' ? 'pending_employee_signature' : 'signed'),
  ];
}

export const file = (state: Agreement, document_id: string): AgreementDecision =>
  state.document_id ? [] : [filed({ document_id }), becomes(state, 'filed')];

export const cancel = (state: Agreement): AgreementDecision =>
  state.status === 'signed' || state.status === 'cancelled' ? wrongStatus(state) : [becomes(state, 'cancelled')];
