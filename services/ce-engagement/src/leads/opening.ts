import { knownMember, knownSite, refuse, type Work } from '@hearth/platform';
import { type Contact, contact, pursued } from '../contacts/contact.ts';
import { type Handling, isUnderWay, lead, type Opening, open } from './lead.ts';

export async function checkHandling({ load }: Work, { site_id, assigned_user_id }: Handling): Promise<void> {
  if (site_id) await load(knownSite, site_id);
  if (assigned_user_id) await load(knownMember, assigned_user_id);
}

/** The id of the contact's lead that is under way. One at a site that the caller cannot see counts as that. */
export async function leadUnderWay({ find }: Work, { leadId }: Contact): Promise<string | undefined> {
  const latest = leadId && (await find(lead, leadId));
  return latest && !isUnderWay(latest) ? undefined : leadId;
}

/** It appends to the contact too, so of two at once only one opens. */
export async function openLead(work: Work, opening: Opening) {
  const person = await work.load(contact, opening.contact_id);
  if (!person.details) throw refuse('PERSON_ERASED');
  const lead_id = await leadUnderWay(work, person);
  if (lead_id) throw refuse('LEAD_ALREADY_OPEN', { field: 'contact_id', lead_id });
  const leadId = work.newId();
  await work.append(contact, person.id, pursued({ leadId }));
  return work.start(lead, leadId, open, opening);
}
