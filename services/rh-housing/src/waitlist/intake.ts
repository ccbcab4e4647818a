import { type ConversionDetails, ceLeadConvertedToResident } from '@hearth/contracts';
import { ApiError, aggregate, internal, type Work } from '@hearth/platform';
import { queue, register, resident } from '../residents/resident.ts';
import { job, react } from '../toolkit.ts';
import { entry, join, link, place } from './entry.ts';
import { offerBeds } from './offers.ts';

interface Lead {
  readonly leadId: string;
  readonly siteId?: string;
}

const takenIn = internal('rh_lead_taken_in').of<{ residentId: string }>();

/** Its id is the lead's, so a lead is taken in once however often housing hears of it. */
export const intake = aggregate<{ residentId: string }>('intake').startsWith(takenIn, ({ data }) => data);

async function takeIn(work: Work, { leadId, siteId }: Lead, found: ConversionDetails): Promise<void> {
  const { contact_id: id, is_urgent, ...details } = found;
  if (await work.find(intake, leadId)) return;
  await work.append(intake, leadId, takenIn({ residentId: id }));
  // Someone who comes back keeps their record, with whatever housing has corrected in it.
  const person = (await work.find(resident, id)) ?? (await work.start(resident, id, register, { id, details })).state;
  if (!person.details) return;
  if (person.waitlistEntryId) {
    await work.execute(entry, person.waitlistEntryId, link, leadId);
    return;
  }
  const entryId = work.newId();
  await work.start(entry, entryId, join, { resident_profile_id: id, lead_id: leadId, site_id: siteId, is_urgent });
  if (person.episodeId) {
    await work.execute(entry, entryId, place, person.episodeId);
    return;
  }
  await work.execute(resident, id, queue, entryId);
  work.schedule(offerBeds, { joinedId: entryId });
}

export const fetchLead = job<Lead>('fetch_converted_lead', async (lead, { api, finish }) => {
  const engagement = await api();
  const details = await engagement.get<ConversionDetails>(`/ce/service/conversions/${lead.leadId}`).catch((error) => {
    if (!(error instanceof ApiError && error.code === 'PERSON_ERASED')) throw error;
  });
  if (details) await finish((work) => takeIn(work, lead, details));
});

export const onConversion = react(ceLeadConvertedToResident, async ({ payload, metadata }, { schedule }) =>
  schedule(fetchLead, { leadId: payload.lead_id, siteId: metadata.site_id }),
);
