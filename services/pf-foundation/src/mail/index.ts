import { Id, MailRequest, Shape, Suppression } from '@hearth/contracts';
import type { Feature } from '@hearth/platform';
import { serviceRoute } from '../toolkit.ts';
import { mail, queueMail, sendMail, suppression, suppressionIdOf, suppressionSet } from './mail.ts';
import { mailFrom, publicUrl, requireMail, smtpUrl } from './settings.ts';

export const mails: Feature = {
  aggregates: [mail, suppression],
  jobs: [sendMail],
  settings: [smtpUrl, mailFrom, publicUrl],
  routes: [
    serviceRoute({
      method: 'POST',
      path: '/service/mails',
      summary: 'Send a mail',
      callers: 'any',
      requestsPerMinute: 600,
      body: MailRequest,
      status: 202,
      response: Shape({ mail_id: Id }),
      handle({ body: { about_ids = [], ...content } }, context) {
        requireMail(context);
        return context.transact(async (work) => ({ mail_id: await queueMail(work, content, about_ids) }));
      },
    }),

    serviceRoute({
      method: 'PUT',
      path: '/service/suppressions',
      summary: 'Stop mail to an address, or allow it again',
      callers: ['ce'],
      body: Suppression,
      response: Shape({}),
      handle: ({ body: { address, is_suppressed } }, { transact }) =>
        transact(async ({ append, organizationId }) => {
          await append(
            suppression,
            suppressionIdOf(organizationId, address),
            suppressionSet({ isSuppressed: is_suppressed }),
          );
          return {};
        }),
    }),
  ],
};
