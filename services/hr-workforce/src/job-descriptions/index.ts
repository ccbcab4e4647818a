import { createHash } from 'node:crypto';
import {
  ById,
  Choice,
  can,
  hrJobDescriptionStatusChanged,
  Id,
  Instant,
  Label,
  Line,
  Shape,
  Version,
} from '@hearth/contracts';
import {
  Download,
  type Feature,
  FileResponse,
  found,
  fromJson,
  invalid,
  type Member,
  notice,
  plain,
  recordOf,
  refuse,
  type Work,
} from '@hearth/platform';
import { Type } from 'typebox';
import { current, employee, ofEmployee } from '../employees/employee.ts';
import { JobDescription, position } from '../positions/position.ts';
import { collection, command, route, stateView } from '../toolkit.ts';
import { type Agreement, agreement, agreementStatuses, cancel, drawnUp, Signature, send, sign } from './agreement.ts';
import { fileAgreement, READ } from './document.ts';

const { Optional } = Type;

const UPDATE = 'hr.job_descriptions.update';
const Sha256 = Type.String({ pattern: '^[0-9a-f]{64}$' });
const Signatures = Type.Array(Signature);

const agreementEntity = collection(
  Shape({
    agreement_id: Id,
    organization_id: Id,
    employee_id: Id,
    manager_id: Optional(Id),
    position_id: Id,
    job_title: Line(100),
    content: JobDescription,
    sha256: Sha256,
    status: Label(agreementStatuses),
    signatures: Signatures,
    document_id: Optional(Id),
    created_at: Instant,
    version: Version,
  }),
  {
    type: 'hr_job_description_agreement',
    label: 'Job description agreement',
    path: '/job-description-agreements',
    idField: 'agreement_id',
    notFound: 'JOB_AGREEMENT_NOT_FOUND',
    permissions: { view: READ, update: UPDATE },
    ...ofEmployee,
    table: (db) => db.job_description_agreements,
    present: (rows) =>
      rows.map((row) => ({
        ...plain(row),
        content: fromJson(JobDescription, row.content),
        signatures: fromJson(Signatures, row.signatures),
      })),
    list: {
      summary: 'List job description agreements, latest first',
      filters: { employee_id: Id, status: Choice(agreementStatuses) },
      orderBy: [{ created_at: 'desc' }],
    },
  },
);

const hashOf = (
  title: string,
  { summary, responsibilities, qualifications, reporting = '', physical = '' }: JobDescription,
) =>
  createHash('sha256')
    .update(JSON.stringify([title, summary, responsibilities, qualifications, reporting, physical]))
    .digest('hex');

/** It does not exist for someone who is no party to it, unless they may read them all. */
async function opened({ load }: Work, id: string, member: Member): Promise<{ state: Agreement; isManager: boolean }> {
  const state = await load(agreement, id);
  const isManager = (await load(employee, state.employee_id)).manager_id === member.userId || can(member, UPDATE);
  if (!isManager && state.employee_id !== member.userId && !can(member, READ)) throw refuse('JOB_AGREEMENT_NOT_FOUND');
  return { state, isManager };
}

const acting = {
  method: 'POST',
  permission: UPDATE,
  params: ById,
  target: agreement,
  response: agreementEntity.Record,
} as const;

const routes = [
  agreementEntity.list,
  agreementEntity.own('List your job descriptions, and those of people who report to you', 'employee_id', 'manager_id'),

  command({
    method: 'POST',
    path: '/job-description-agreements',
    summary: "Draw up an agreement from the position's description, or from other content, and ask the manager to sign",
    permission: UPDATE,
    body: Shape({ employee_id: Id, content: Optional(JobDescription), is_draft: Optional(Type.Boolean()) }),
    status: 201,
    writes: agreementEntity,
    response: agreementEntity.Record,
    async handle({ body }, work) {
      const { employee_id, manager_id, position_id } = await current(work, body.employee_id);
      const { title: job_title, job_description } = await work.load(position, position_id);
      const [id, content] = [work.newId(), body.content ?? job_description];
      if (!content) throw invalid([{ field: 'content', problem: 'is needed, as the position has no job description' }]);
      const draft = await work.append(
        agreement,
        id,
        drawnUp({ employee_id, manager_id, position_id, job_title, content, sha256: hashOf(job_title, content) }),
      );
      return recordOf(work, body.is_draft ? draft : await work.execute(agreement, id, send, undefined));
    },
  }),

  command({
    ...acting,
    path: '/job-description-agreements/:id/send',
    summary: 'Ask the manager to sign a draft',
    handle: async ({ params }, work) => recordOf(work, await work.execute(agreement, params.id, send, undefined)),
  }),

  command({
    ...acting,
    path: '/job-description-agreements/:id/cancel',
    summary: 'Drop an agreement that both have not yet signed',
    handle: async ({ params }, work) => recordOf(work, await work.execute(agreement, params.id, cancel, undefined)),
  }),

  route({
    ...acting,
    path: '/job-description-agreements/:id/sign',
    summary: 'Sign as the manager, or after them as the employee, naming the hash of what you read',
    permission: 'hr.self.update',
    body: Shape({ typed_name: Line(200), sha256: Sha256 }),
    handle: ({ params: { id }, body }, { transact, member }) =>
      transact(async (work) => {
        if (!member.session) throw refuse('SESSION_REQUIRED');
        const { isManager } = await opened(work, id, member);
        const outcome = await work.execute(agreement, id, sign, {
          ...body,
          signature_id: work.newId(),
          signer_id: member.userId,
          isManager,
        });
        if (outcome.state.status === 'signed') work.schedule(fileAgreement, { id });
        return recordOf(work, outcome);
      }),
  }),

  route({
    method: 'GET',
    path: '/job-description-agreements/:id/pdf',
    summary: 'Download the signed PDF, as a party to it or with hr.job_descriptions.read',
    permission: 'hr.self.view',
    params: ById,
    response: FileResponse,
    async handle({ params }, { inspect, member, api }) {
      const { state } = await inspect((work) => opened(work, params.id, member));
      const path = `/pf/service/documents/${found(state.document_id, 'DOCUMENT_NOT_FOUND')}/content`;
      const answer = await api(member.organizationId)
        .then((foundation) => foundation.request<Buffer>('GET', path))
        .catch(() => undefined);
      if (answer?.status !== 200)
        throw refuse(
          answer?.status === 410
            ? 'PERSON_ERASED'
            : answer?.status === 404
              ? 'DOCUMENT_NOT_FOUND'
              : 'SERVICE_UNAVAILABLE',
        );
      return new Download(`Job description, ${state.job_title}.pdf`, 'application/pdf', answer.body);
    },
  }),
];

const at = (value: string) =>
  ({
    topic: `hr_job_description_${value}`,
    when: { field: 'new_status', operator: 'equals', value },
    link: '/hr/my-work',
  }) as const;

export const jobDescriptions: Feature = {
  aggregates: [agreement],
  views: [stateView('job_description_agreements', agreement, (state) => [state])],
  entities: [agreementEntity],
  routes,
  jobs: [fileAgreement],
  notices: [
    notice(hrJobDescriptionStatusChanged, {
      ...at('pending_manager_signature'),
      title: 'A job description awaits your signature as manager',
      to: { users: ['manager_id'] },
    }),
    notice(hrJobDescriptionStatusChanged, {
      ...at('pending_employee_signature'),
      title: 'Your job description awaits your signature',
      to: { users: ['employee_id'] },
    }),
    notice(hrJobDescriptionStatusChanged, {
      ...at('filed'),
      title: 'Your signed job description is in your file',
      to: { users: ['employee_id'] },
    }),
  ],
};
