import { ById, Id, Line, Shape, Version } from '@hearth/contracts';
import { aggregate, type Feature, internal, plainRows, type Row, recordOf } from '@hearth/platform';
import { Type } from 'typebox';
import type { credential_typesModel } from '../../prisma/generated/models.ts';
import { collection, command, stateView } from '../toolkit.ts';

const { Optional } = Type;

type CredentialType = Row<credential_typesModel>;

const defined = internal('hr_credential_type_defined').of<Partial<CredentialType>>();

export const credentialType = aggregate<CredentialType>('credential_type', {
  notFound: 'CREDENTIAL_TYPE_NOT_FOUND',
}).startsWith(defined, ({ streamId, data }, state) => ({
  credential_type_id: streamId,
  name: '',
  ce_hours_required: 0,
  ...state,
  ...data,
}));

const details = {
  name: Line(100),
  ce_hours_required: Optional(
    Type.Number({ minimum: 0, maximum: 1000, description: 'Of continuing education, between renewals' }),
  ),
};

const typeEntity = collection(Shape({ credential_type_id: Id, organization_id: Id, ...details, version: Version }), {
  type: 'hr_credential_type',
  label: 'Credential type',
  path: '/credential-types',
  idField: 'credential_type_id',
  notFound: 'CREDENTIAL_TYPE_NOT_FOUND',
  permissions: { view: 'hr.self.view', update: 'hr.credentials.update' },
  table: (db) => db.credential_types,
  present: plainRows,
  list: { summary: 'List the kinds of licence and certificate', orderBy: [{ name: 'asc' }] },
});

const writing = { permission: 'hr.credentials.update', writes: typeEntity, response: typeEntity.Record } as const;

export const credentialTypes: Feature = {
  aggregates: [credentialType],
  views: [stateView('credential_types', credentialType, (state) => [state])],
  entities: [typeEntity],
  uniqueIndexes: { credential_types_name: 'NAME_TAKEN' },
  routes: [
    typeEntity.list,
    command({
      ...writing,
      method: 'POST',
      path: '/credential-types',
      summary: 'Add a kind of licence or certificate',
      body: Shape(details),
      status: 201,
      handle: async ({ body }, work) => recordOf(work, await work.append(credentialType, work.newId(), defined(body))),
    }),

    command({
      ...writing,
      method: 'PATCH',
      path: '/credential-types/:id',
      summary: 'Change a kind of licence or certificate',
      params: ById,
      target: credentialType,
      body: Shape({ ...details, name: Optional(details.name) }),
      handle: async ({ params, body }, work) =>
        recordOf(work, await work.execute(credentialType, params.id, () => [defined(body)], undefined)),
    }),
  ],
};
