import { fwExternalFormSubmitted, fwFormSignatureCaptured } from '@hearth/contracts';
import { type Feature, notice } from '@hearth/platform';
import { forms } from './form.ts';
import { formRoutes } from './form-routes.ts';
import { confirmReceipt, makeSignedDocument } from './handing-in.ts';
import { portal, verification } from './portal.ts';
import { portalRoutes } from './portal-routes.ts';
import { submission } from './submission.ts';
import { submissionEntity, submissionRoutes, submissionView } from './submission-routes.ts';

const link = '/fw/submissions/{submission_id}';

export const formsAndSubmissions: Feature = {
  aggregates: [...forms.aggregates, submission, portal, verification],
  views: [...forms.views, submissionView],
  entities: [submissionEntity],
  routes: [...formRoutes, ...submissionRoutes, ...portalRoutes],
  jobs: [makeSignedDocument, confirmReceipt],
  notices: [
    notice(fwExternalFormSubmitted, {
      title: 'A form came in from the public',
      link,
      to: { permission: 'fw.submissions.read' },
    }),
    notice(fwFormSignatureCaptured, { title: 'Your signature was recorded', link, to: { users: ['signer_user_id'] } }),
  ],
};
