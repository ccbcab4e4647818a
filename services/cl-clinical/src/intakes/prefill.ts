import { ceLeadConvertedToPatient, ceLeadConvertedToResident, ceScreeningCompleted } from '@hearth/contracts';
import { about, aggregate, internal, mention, type Work } from '@hearth/platform';
import { react } from '../toolkit.ts';

// A screening names its lead, and only the conversion says who that is. Both are kept until an intake asks.

interface Screened {
  readonly lead_screening_id: string;
  readonly recommended_level_of_care?: string;
}

const screened = internal('cl_lead_screened')
  .of<Pick<Screened, 'lead_screening_id'>>()
  .withPersonal<Pick<Screened, 'recommended_level_of_care'>>();
const converted = internal('cl_lead_converted').of<{ leadId: string }>();

export const leadScreening = aggregate<Screened>('lead_screening').startsWith(screened, ({ data, personal }) => ({
  ...data,
  ...personal,
}));
export const origin = aggregate<{ leadId: string }>('origin').startsWith(converted, ({ data }) => data);

export async function screeningOf({ find }: Work, personId: string): Promise<Screened | undefined> {
  const leadId = (await find(origin, personId))?.leadId;
  return leadId ? find(leadScreening, leadId) : undefined;
}

async function noteOrigin({ payload }: { payload: { lead_id: string; contact_id: string } }, work: Work) {
  await work.append(origin, payload.contact_id, converted({ leadId: payload.lead_id }));
  await mention(work, payload.lead_id, [payload.contact_id]);
}

export const leadReactions = [
  react(ceScreeningCompleted, ({ payload: { lead_id, screening_id, recommended_level_of_care } }, { append }) =>
    append(
      leadScreening,
      lead_id,
      screened({ lead_screening_id: screening_id }, about(lead_id, { recommended_level_of_care })),
    ),
  ),
  react(ceLeadConvertedToPatient, noteOrigin),
  react(ceLeadConvertedToResident, noteOrigin),
];
