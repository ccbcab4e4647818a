import { ById, Id, Label, Line, Page, Shape } from '@hearth/contracts';
import { invalid, type Work } from '@hearth/platform';
import { type Static, Type } from 'typebox';
import {
  findDefinition,
  headFields,
  listDefinitions,
  Searching,
  savedRow,
  versionsRoute,
} from '../definitions/reading.ts';
import { problemsWithPeople } from '../people.ts';
import { command, query, route } from '../toolkit.ts';
import { Form, forms, problemsWithForm } from './form.ts';
import { liveForm } from './handing-in.ts';

const Draft = Shape({
  ...Form.properties,
  publish: Type.Optional(Type.Boolean({ description: 'Puts this version in use at once' })),
});
const FormResponse = Shape({ form_id: Id, status: Label(['published', 'unpublished']), ...headFields });

const shown = <Row extends { definition_id: string; live_version?: number }>(row: Row) => ({
  ...row,
  form_id: row.definition_id,
  status: row.live_version ? 'published' : 'unpublished',
});

export async function saveForm(work: Work, id: string, { publish, ...form }: Static<typeof Draft>, authorId: string) {
  const problems = problemsWithForm(form);
  for (const [index, { roles }] of (form.signatures ?? []).entries())
    if (roles) problems.push(...(await problemsWithPeople(work, `signatures.${index}`, { roles })));
  if (problems.length > 0) throw invalid(problems);
  const saved = await forms.save(work, id, form, authorId);
  return shown(savedRow(work, publish ? await forms.release(work, id, saved.state.number) : saved));
}

const changing = { permission: 'fw.forms.update', params: ById, target: forms.head, response: FormResponse } as const;

export const formRoutes = [
  route({
    method: 'POST',
    path: '/forms',
    summary: 'Create a form',
    permission: 'fw.forms.create',
    body: Draft,
    status: 201,
    response: FormResponse,
    handle: ({ body }, { transact, member }) => transact((work) => saveForm(work, work.newId(), body, member.userId)),
  }),

  route({
    ...changing,
    method: 'PUT',
    path: '/forms/:id',
    summary: 'Save a new version of a form',
    body: Draft,
    handle: ({ params, body }, { transact, member }) =>
      transact(async (work) => saveForm(work, (await work.load(forms.head, params.id)).ownerId, body, member.userId)),
  }),

  command({
    ...changing,
    method: 'POST',
    path: '/forms/:id/publish',
    summary: "Put a form's latest version in use",
    handle: async ({ params: { id } }, work) =>
      shown(savedRow(work, await forms.release(work, id, (await work.load(forms.head, id)).number))),
  }),

  command({
    ...changing,
    method: 'POST',
    path: '/forms/:id/unpublish',
    summary: 'Take no new submissions of a form',
    handle: async ({ params }, work) => shown(savedRow(work, await forms.release(work, params.id, undefined))),
  }),

  query({
    path: '/forms',
    summary: 'List forms',
    permission: 'fw.forms.view',
    query: Searching,
    response: Page({ forms: Type.Array(FormResponse) }),
    async handle({ query }, db) {
      const { rows, counts } = await listDefinitions(db, { kind: 'form' }, query);
      return { forms: rows.map(shown), ...counts };
    },
  }),

  query({
    path: '/forms/:id',
    summary: 'Read a form',
    permission: 'fw.forms.view',
    params: ById,
    response: FormResponse,
    handle: async ({ params }, db) => shown(await findDefinition(db, 'form', params.id, 'FORM_NOT_FOUND')),
  }),

  versionsRoute('form', '/forms', 'fw.forms.view', 'FORM_NOT_FOUND'),

  query({
    path: '/my-forms',
    summary: 'List the forms that you can fill in',
    permission: 'fw.self.view',
    query: Searching,
    response: Page({ forms: Type.Array(Shape({ form_id: Id, name: Line(200) })) }),
    async handle({ query }, db) {
      const { rows, counts } = await listDefinitions(db, { kind: 'form', live_version: { not: null } }, query);
      return { forms: rows.map(shown), ...counts };
    },
  }),

  route({
    method: 'GET',
    path: '/my-forms/:id',
    summary: 'Read the version of a form that is in use',
    permission: 'fw.self.view',
    params: ById,
    response: Shape({ form_id: Id, form: Form }),
    handle: async ({ params }, { inspect }) => ({
      form_id: params.id,
      form: (await inspect((work) => liveForm(work, params.id))).definition,
    }),
  }),
];
