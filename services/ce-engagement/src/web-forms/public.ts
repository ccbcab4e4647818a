import { Email, Id, IsoDate, Line, Shape, Text } from '@hearth/contracts';
import { about, invalid, refuse, type Work } from '@hearth/platform';
import { type Static, Type } from 'typebox';
import { add, contact, impossibleBirth, Phone } from '../contacts/contact.ts';
import { duplicatesOf } from '../contacts/duplicates.ts';
import { leadUnderWay, openLead } from '../leads/opening.ts';
import { type Db, openRoute } from '../toolkit.ts';
import { enquiry, received, submitted, webForm } from './form.ts';

const { Optional } = Type;

const Submission = Shape({
  first_name: Line(100),
  last_name: Line(100),
  email: Optional(Email),
  phone: Optional(Phone),
  date_of_birth: Optional(IsoDate),
  message: Optional(Text(4000)),
  source_url: Optional(Line(500)),
  utm_source: Optional(Line(100)),
  utm_medium: Optional(Line(100)),
  utm_campaign: Optional(Line(100)),
  website: Optional(Type.String({ maxLength: 500, description: 'A trap for robots: hide it, and leave it empty' })),
});

async function activeForm({ load }: Work, id: string) {
  const form = await load(webForm, id);
  if (!form.is_active) throw refuse('WEB_FORM_NOT_FOUND');
  return form;
}

/** Anyone can type anyone's name, so a submission never changes a contact that exists. What it says is kept beside it. */
async function take(work: Work<Db>, formId: string, submission: Static<typeof Submission>): Promise<void> {
  const { site_id, assigned_user_id } = await activeForm(work, formId);
  const { first_name, last_name, date_of_birth, website, ...said } = submission;
  if (website) return;
  const { email, phone, message } = said;
  const details = { first_name, last_name, date_of_birth, email, phone };
  const [id, freshId] = [work.newId(), work.newId()];

  const alike = await work.query(`like ${id}`, (db) => duplicatesOf(db, details));
  const contact_id = alike.find((each) => each.is_same_person)?.contact_id ?? freshId;
  if (contact_id === freshId) await work.start(contact, freshId, add, { id: freshId, details });
  const possible_duplicate_contact_ids = alike.map((each) => each.contact_id).filter((each) => each !== contact_id);
  const opening = { contact_id, source: 'web_form', site_id, assigned_user_id, possible_duplicate_contact_ids };
  const lead_id =
    (await leadUnderWay(work, await work.load(contact, contact_id))) ?? (await openLead(work, opening)).state.lead_id;

  await work.append(
    enquiry,
    id,
    received({ web_form_id: formId, contact_id, lead_id, site_id }, about(contact_id, said)),
    submitted({
      form_id: formId,
      submission_id: id,
      contact_id,
      lead_id,
      assigned_user_id,
      submitted_at: work.now,
      field_count: [...Object.values(details), message].filter(Boolean).length,
      has_phone: phone !== undefined,
      has_email: email !== undefined,
    }),
  );
}

const ofForm = {
  path: '/public/web-forms/:organization_id/:id',
  permission: 'public',
  params: Shape({ organization_id: Id, id: Id }),
} as const;

export const publicRoutes = [
  openRoute({
    ...ofForm,
    method: 'GET',
    summary: 'What an enquiry form says to its visitors',
    response: Shape({ name: Line(200), introduction: Optional(Text(2000)) }),
    handle: ({ params }, { tenant }) => tenant(params.organization_id).inspect((work) => activeForm(work, params.id)),
  }),

  openRoute({
    ...ofForm,
    method: 'POST',
    summary: 'Make an enquiry. The answer is the same for everyone, so it tells nobody who is known here',
    requestsPerMinute: 10,
    body: Submission,
    status: 202,
    response: Shape({ is_received: Type.Boolean() }),
    async handle({ params, body }, { tenant, now }) {
      if (!body.email && !body.phone)
        throw invalid([{ field: 'email', problem: 'is needed, unless a phone number is given' }]);
      // Checked for everyone, as a refusal that only new contacts get would tell them apart.
      const refusal = impossibleBirth(body, now());
      if (refusal) throw refusal;
      return tenant(params.organization_id).transact(async (work) => {
        await take(work, params.id, body);
        return { is_received: true };
      });
    },
  }),
];
