import { isRecord } from '@hearth/contracts';
import { aggregate, derivedId, internal, type JobContext, mention, productionMode, type Work } from '@hearth/platform';
import { job } from '../toolkit.ts';
import { render } from './render.ts';
import { mailFrom, publicUrl, smtpUrl } from './settings.ts';

export interface Mail {
  readonly to: string;
  readonly subject: string;
  readonly text: string;
  /** A page of the console. */
  readonly link?: string;
  /** About the recipient's own account, and so sent even to a suppressed address. */
  readonly isEssential?: boolean;
}

type Result = 'sent' | 'rejected' | 'suppressed' | 'erased' | 'not_configured';

const queued = internal('pf_mail_queued').of<object>().withPersonal<Mail>();
const settled = internal('pf_mail_settled').of<{ result: Result }>();

export const mail = aggregate<{ content?: Mail; result?: Result }>('mail')
  .startsWith(queued, ({ personal }) => ({ content: personal }))
  .on(settled, (_, { data }) => data);

export const suppressionSet = internal('pf_suppression_set').of<{ isSuppressed: boolean }>();

/** Only its id, a hash, comes of the address. */
export const suppression = aggregate<{ isSuppressed: boolean }>('suppression').startsWith(
  suppressionSet,
  ({ data }) => data,
);

export const suppressionIdOf = (organizationId: string, address: string) =>
  derivedId(organizationId, 'suppression', address.toLowerCase());

async function send(id: string, { to, subject, text, link }: Mail, { setting }: JobContext): Promise<Result> {
  const url = setting(smtpUrl);
  if (!url) return 'not_configured';
  const { createTransport } = await import('nodemailer');
  const timeouts = { connectionTimeout: 8000, greetingTimeout: 8000, socketTimeout: 15_000 };
  const transport = createTransport({
    url,
    requireTLS: setting(productionMode),
    disableFileAccess: true,
    disableUrlAccess: true,
    ...timeouts,
  });
  const from = setting(mailFrom);
  try {
    await transport.sendMail({
      from: { name: 'Hearth', address: from },
      to: { name: '', address: to },
      subject,
      // The same on every try, so that a mailbox shows a repeat once.
      messageId: `<${id}@${from.split('@')[1]}>`,
      headers: { 'Auto-Submitted': 'auto-generated' },
      ...render(text, link && setting(publicUrl) + link),
    });
    return 'sent';
  } catch (error) {
    // A refused recipient is final. A refused password or sender is the operator's to mend, and is tried again.
    if (isRecord(error) && Number(error.responseCode) >= 500 && /^(RCPT TO|DATA)$/.test(String(error.command)))
      return 'rejected';
    throw error;
  } finally {
    transport.close();
  }
}

export const sendMail = job<{ mailId: string }>('send_mail', async ({ mailId }, context) => {
  const {
    content,
    result: earlier,
    isSuppressed,
  } = await context.inspect(async ({ load, find, organizationId }) => {
    const state = await load(mail, mailId);
    return {
      ...state,
      ...(state.content && (await find(suppression, suppressionIdOf(organizationId, state.content.to)))),
    };
  });
  if (earlier) return;
  const result = !content
    ? 'erased'
    : isSuppressed && !content.isEssential
      ? 'suppressed'
      : await send(mailId, content, context);
  await context.finish(({ append }) => append(mail, mailId, settled({ result })));
});

/** `aboutIds` are the people whose erasure takes the stored mail with it. */
export async function queueMail(work: Work, content: Mail, aboutIds: readonly string[]): Promise<string> {
  const mailId = work.newId();
  await work.append(mail, mailId, queued({}, { subjectId: mailId, details: content }));
  await mention(work, mailId, aboutIds);
  work.schedule(sendMail, { mailId });
  return mailId;
}
