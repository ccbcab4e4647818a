import { ceWebFormSubmitted } from '@hearth/contracts';
import { aggregate, internal, published, type Row } from '@hearth/platform';
import type { enquiriesModel, web_formsModel } from '../../prisma/generated/models.ts';

type WebForm = Row<web_formsModel>;
type Enquiry = Row<enquiriesModel>;
type Facts = Pick<Enquiry, 'web_form_id' | 'contact_id' | 'lead_id' | 'site_id'>;

const bySiteIfAny = { siteOf: ({ site_id }: { site_id?: string }) => site_id, isSharedWithoutSite: true };

export const created = internal('ce_web_form_created').of<Omit<WebForm, 'web_form_id' | 'is_active'>>();
export const revised = internal('ce_web_form_revised').of<Partial<Omit<WebForm, 'web_form_id'>>>();

export const webForm = aggregate<WebForm>('web_form', { notFound: 'WEB_FORM_NOT_FOUND', ...bySiteIfAny })
  .startsWith(created, ({ streamId, data }) => ({ web_form_id: streamId, ...data, is_active: true }))
  .on(revised, (state, { data }) => ({ ...state, ...data }));

export const received = internal('ce_enquiry_received')
  .of<Facts>()
  .withPersonal<Omit<Enquiry, keyof Facts | 'enquiry_id' | 'submitted_at'>>();
export const submitted = published(ceWebFormSubmitted);

export const enquiry = aggregate<Enquiry>('enquiry', { notFound: 'ENQUIRY_NOT_FOUND', ...bySiteIfAny })
  .startsWith(received, ({ streamId, data, personal, recordedAt }) => ({
    enquiry_id: streamId,
    ...data,
    ...personal,
    submitted_at: recordedAt,
  }))
  .on(submitted);
