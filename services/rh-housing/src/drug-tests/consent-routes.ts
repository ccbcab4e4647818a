import { ById, Choice, Id, Instant, IsoDate, Label, Shape } from '@hearth/contracts';
import { knownMember, plainRows, recordOf } from '@hearth/platform';
import { Type } from 'typebox';
import { ofResident, stayFields, stayOf } from '../episodes/stay-record.ts';
import { collection, command } from '../toolkit.ts';
import { consent, grant, purposes, revoke } from './consent.ts';

const Readers = Type.Array(Id, {
  maxItems: 50,
  uniqueItems: true,
  description: 'If any are named, only they may read',
});

export const consentEntity = collection(
  Shape({
    result_consent_id: Id,
    ...stayFields,
    purposes: Type.Array(Label(purposes)),
    reader_user_ids: Readers,
    granted_at: Instant,
    expires_on: IsoDate,
    revoked_at: Type.Optional(Instant),
  }),
  {
    type: 'rh_result_consent',
    label: 'Consent to read results',
    path: '/result-consents',
    idField: 'result_consent_id',
    notFound: 'RESULT_CONSENT_NOT_FOUND',
    permissions: { view: 'rh.result_consents.read', update: 'rh.result_consents.update' },
    ...ofResident,
    table: (db) => db.result_consents,
    present: plainRows,
    list: {
      summary: 'List consents to read drug-test results, latest first',
      filters: { episode_id: Id },
      orderBy: [{ granted_at: 'desc' }],
    },
  },
);

const writing = { method: 'POST', writes: consentEntity, response: consentEntity.Record } as const;

export const consentRoutes = [
  consentEntity.list,
  command({
    ...writing,
    path: '/result-consents',
    summary: "Record a resident's consent to the reading of this stay's drug-test results",
    permission: 'rh.result_consents.create',
    body: Shape({
      episode_id: Id,
      purposes: Type.Array(Choice(purposes), { minItems: 1, maxItems: purposes.length, uniqueItems: true }),
      reader_user_ids: Type.Optional(Readers),
      expires_on: IsoDate,
    }),
    status: 201,
    async handle({ body: { episode_id, reader_user_ids = [], ...scope } }, work) {
      const stay = await stayOf(work, episode_id);
      await Promise.all(reader_user_ids.map((id) => work.load(knownMember, id)));
      return recordOf(work, await work.start(consent, work.newId(), grant, { stay, reader_user_ids, ...scope }));
    },
  }),

  command({
    ...writing,
    path: '/result-consents/:id/revoke',
    summary: 'Revoke a consent, from this moment',
    permission: 'rh.result_consents.update',
    params: ById,
    body: Shape({}),
    handle: async ({ params }, work) => recordOf(work, await work.execute(consent, params.id, revoke, undefined)),
  }),
];
