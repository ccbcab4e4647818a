import { ById, ceWebFormSubmitted, Email, Id, Instant, Line, Shape, Text, Version } from '@hearth/contracts';
import { bySite, type Feature, notice, plainRows, recordOf, revealing } from '@hearth/platform';
import { Type } from 'typebox';
import { ofContact } from '../contacts/names.ts';
import { checkHandling } from '../leads/opening.ts';
import { collection, command, stateView } from '../toolkit.ts';
import { created, enquiry, revised, webForm } from './form.ts';
import { publicRoutes } from './public.ts';

const { Optional } = Type;

const settings = {
  name: Line(200),
  introduction: Optional(Text(2000)),
  site_id: Optional(Id),
  assigned_user_id: Optional(Id),
};

const formEntity = collection(
  Shape({ web_form_id: Id, organization_id: Id, ...settings, is_active: Type.Boolean(), version: Version }),
  {
    type: 'ce_web_form',
    label: 'Web form',
    path: '/web-forms',
    idField: 'web_form_id',
    notFound: 'WEB_FORM_NOT_FOUND',
    permissions: { view: 'ce.web_forms.view', update: 'ce.web_forms.update' },
    isSiteAware: true,
    table: (db) => db.web_forms,
    present: plainRows,
    list: { summary: 'List enquiry forms', orderBy: [{ name: 'asc' }] },
  },
);

const enquiryEntity = collection(
  Shape({
    enquiry_id: Id,
    organization_id: Id,
    web_form_id: Id,
    contact_id: Id,
    lead_id: Id,
    submitted_at: Instant,
    email: revealing(Email, 'ce_contact', 'email'),
    phone: revealing(Line(30), 'ce_contact', 'phone'),
    message: Optional(Text(4000)),
    source_url: Optional(Line(500)),
    utm_source: Optional(Line(100)),
    utm_medium: Optional(Line(100)),
    utm_campaign: Optional(Line(100)),
  }),
  {
    type: 'ce_enquiry',
    label: 'Enquiry',
    path: '/enquiries',
    idField: 'enquiry_id',
    notFound: 'ENQUIRY_NOT_FOUND',
    permissions: { view: 'ce.leads.view', update: 'ce.leads.update' },
    hideable: ['message'],
    isSiteAware: true,
    ...ofContact,
    table: (db) => db.enquiries,
    present: plainRows,
    list: {
      summary: 'List what came through the web forms, latest first',
      filters: { web_form_id: Id, lead_id: Id },
      orderBy: [{ submitted_at: 'desc' }],
    },
  },
);

export const webForms: Feature = {
  aggregates: [webForm, enquiry],
  views: [stateView('web_forms', webForm, (state) => [state]), stateView('enquiries', enquiry, (state) => [state])],
  entities: [formEntity, enquiryEntity],
  notices: [
    notice(ceWebFormSubmitted, {
      title: 'An enquiry came in',
      link: '/ce/leads/{lead_id}',
      to: { roles: ['admissions'], users: ['assigned_user_id'] },
    }),
  ],
  routes: [
    ...publicRoutes,
    ...bySite(
      formEntity.list,
      enquiryEntity.list,
      command({
        method: 'POST',
        path: '/web-forms',
        summary: 'Open a public enquiry form',
        permission: 'ce.web_forms.create',
        body: Shape(settings),
        status: 201,
        writes: formEntity,
        response: formEntity.Record,
        async handle({ body }, work) {
          await checkHandling(work, body);
          return recordOf(work, await work.append(webForm, work.newId(), created(body)));
        },
      }),

      command({
        method: 'PATCH',
        path: '/web-forms/:id',
        summary: 'Change a form, close it, or open it again',
        permission: 'ce.web_forms.update',
        params: ById,
        target: webForm,
        body: Shape({ ...settings, name: Optional(Line(200)), is_active: Optional(Type.Boolean()) }),
        writes: formEntity,
        response: formEntity.Record,
        async handle({ params, body }, work) {
          await checkHandling(work, body);
          return recordOf(work, await work.execute(webForm, params.id, () => [revised(body)], undefined));
        },
      }),
    ),
  ],
};
