import { ById, Choice, Id, Instant, IsoDate, Label, Shape, Text, Version } from '@hearth/contracts';
import { addDays, Fault, found, plainRows, recordOf, startOfDay, timeZoneOf } from '@hearth/platform';
import { Type } from 'typebox';
import { contact } from '../contacts/contact.ts';
import { duplicatesOf } from '../contacts/duplicates.ts';
import { ContactName, ofContact, withNames } from '../contacts/names.ts';
import { partner } from '../partners/partner.ts';
import { collection, command, route } from '../toolkit.ts';
import {
  close,
  closedReasons,
  convert,
  lead,
  leadStatuses,
  noteContact,
  outcomes,
  programTypes,
  revise,
  sources,
} from './lead.ts';
import { checkHandling, openLead } from './opening.ts';

const { Optional } = Type;

const handling = {
  site_id: Optional(Id),
  program_type: Optional(Choice(programTypes)),
  is_urgent: Optional(Type.Boolean()),
  assigned_user_id: Optional(Id),
  note: Optional(Text(4000)),
};

export const leadEntity = collection(
  Shape({
    lead_id: Id,
    organization_id: Id,
    contact_id: Id,
    contact_name: ContactName,
    source: Label(sources),
    partner_id: Optional(Id),
    ...handling,
    program_type: Optional(Label(programTypes)),
    possible_duplicate_contact_ids: Type.Array(Id),
    status: Label(leadStatuses),
    opened_at: Instant,
    screening_id: Optional(Id),
    has_consent: Type.Boolean(),
    converted_to: Optional(Label(['resident', 'patient'])),
    converted_at: Optional(Instant),
    outcome: Optional(Label(outcomes)),
    episode_id: Optional(Id),
    patient_id: Optional(Id),
    closed_reason: Optional(Label(closedReasons)),
    version: Version,
  }),
  {
    type: 'ce_lead',
    label: 'Lead',
    path: '/leads',
    idField: 'lead_id',
    notFound: 'LEAD_NOT_FOUND',
    permissions: { view: 'ce.leads.view', update: 'ce.leads.update' },
    hideable: ['note'],
    isSiteAware: true,
    ...ofContact,
    table: (db) => db.leads,
    present: (rows, db) => withNames(db, plainRows(rows)),
    list: {
      summary: 'List leads, latest first',
      filters: {
        status: Choice(leadStatuses),
        source: Choice(sources),
        contact_id: Id,
        partner_id: Id,
        site_id: Id,
        assigned_user_id: Id,
      },
      orderBy: [{ opened_at: 'desc' }],
    },
  },
);

const writing = { method: 'POST', writes: leadEntity, response: leadEntity.Record } as const;
const ofLead = { ...writing, permission: 'ce.leads.update', params: ById, target: lead } as const;

const pipeline = route({
  method: 'GET',
  path: '/reports/pipeline',
  summary: 'Count the leads that were opened in a span of days, by status and by source',
  permission: 'ce.leads.view',
  query: Shape({ from: Optional(IsoDate), to: Optional(IsoDate), site_id: Optional(Id) }),
  response: Shape({
    statuses: Type.Array(Shape({ status: Label(leadStatuses), leads: Type.Integer() })),
    sources: Type.Array(Shape({ source: Label(sources), leads: Type.Integer(), converted: Type.Integer() })),
    web_enquiries: Type.Integer(),
  }),
  async handle({ query: { from, to, site_id } }, { inspect, read }) {
    const timeZone = await inspect((work) => timeZoneOf(work, undefined));
    const during = {
      gte: from && startOfDay(timeZone, from),
      lt: to && to < '9999' ? startOfDay(timeZone, addDays(to, 1)) : undefined,
    };
    return read(async (db) => {
      const groups = await db.leads.groupBy({
        by: ['source', 'status'],
        where: { site_id, opened_at: during },
        _count: true,
      });
      const count = (source?: string, status?: string) =>
        groups
          .filter((each) => each.source === (source ?? each.source) && each.status === (status ?? each.status))
          .reduce((total, { _count: leads }) => total + leads, 0);
      return {
        statuses: leadStatuses.map((status) => ({ status, leads: count(undefined, status) })),
        sources: sources.map((source) => ({ source, leads: count(source), converted: count(source, 'converted') })),
        web_enquiries: await db.enquiries.count({ where: { site_id, submitted_at: during } }),
      };
    });
  },
});

export const routes = [
  leadEntity.list,
  pipeline,
  command({
    ...writing,
    path: '/leads',
    summary: 'Open a lead for a contact who has none under way',
    permission: 'ce.leads.create',
    body: Shape({ contact_id: Id, source: Choice(sources), partner_id: Optional(Id), ...handling }),
    status: 201,
    async handle({ body }, work) {
      await checkHandling(work, body);
      if (body.partner_id) await work.load(partner, body.partner_id);
      const details = found((await work.load(contact, body.contact_id)).details, 'PERSON_ERASED');
      const alike = await work.query(`like ${body.contact_id}`, (db) => duplicatesOf(db, details, body.contact_id));
      const possible_duplicate_contact_ids = alike.map(({ contact_id }) => contact_id);
      return recordOf(work, await openLead(work, { ...body, possible_duplicate_contact_ids }));
    },
  }),

  command({
    ...ofLead,
    method: 'PATCH',
    path: '/leads/:id',
    summary: 'Change who handles an open lead, where, and what it is for',
    body: Shape(handling),
    async handle({ params, body }, work) {
      await checkHandling(work, body);
      return recordOf(work, await work.execute(lead, params.id, revise, body));
    },
  }),

  command({
    ...ofLead,
    path: '/leads/:id/mark-contacted',
    summary: 'Note that a new lead has been reached',
    body: Shape({}),
    handle: async ({ params }, work) => recordOf(work, await work.execute(lead, params.id, noteContact, undefined)),
  }),

  command({
    ...ofLead,
    path: '/leads/:id/close',
    summary: 'Close a lead that goes no further',
    body: Shape({ reason: Choice(closedReasons) }),
    handle: async ({ params, body }, work) => recordOf(work, await work.execute(lead, params.id, close, body.reason)),
  }),

  command({
    ...ofLead,
    path: '/leads/:id/convert',
    summary: 'Hand a lead to housing or to the practice. Its outcome shows what came of it',
    permission: 'ce.leads.convert',
    body: Shape({ to: Choice(['resident', 'patient']), consent_obtained: Optional(Type.Boolean()) }),
    async handle({ params: { id }, body: { to, consent_obtained: hasConsent } }, work) {
      if (!work.userId) throw new Fault('A route ran without a user');
      const person = await work.load(contact, (await work.load(lead, id)).contact_id);
      return recordOf(work, await work.execute(lead, id, convert, { to, by: work.userId, person, hasConsent }));
    },
  }),
];
