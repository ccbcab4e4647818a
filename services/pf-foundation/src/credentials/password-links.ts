import { issueToken, refuse, type Work } from '@hearth/platform';
import { queueMail } from '../mail/mail.ts';
import { organization } from '../organizations/organization.ts';
import type { User } from '../users/user.ts';
import { credential, linkMailed, minutesAfter, type PasswordLink } from './credential.ts';

export const LINK_PREFIX = 'hp';

const MAILS = {
  invitation: {
    minutes: 7 * 24 * 60,
    page: '/accept-invitation',
    subject: 'You are invited to Hearth',
    text: (name: string) => `${name} has made you an account on Hearth. Choose your password within seven days.`,
  },
  reset: {
    minutes: 60,
    page: '/reset-password',
    subject: 'Reset your Hearth password',
    text: (name: string) =>
      `Someone asked to reset your password at ${name}. The link works for an hour. If it was not you, do nothing.`,
  },
};

export async function mailPasswordLink(
  work: Work,
  { id, identity }: User,
  purpose: PasswordLink['purpose'],
): Promise<void> {
  if (!identity) throw refuse('PERSON_ERASED');
  const { minutes, page, subject, text } = MAILS[purpose];
  const { token, digest } = issueToken(LINK_PREFIX, work.organizationId, id);
  const { name, slug } = await work.load(organization, work.organizationId);
  await work.append(credential, id, linkMailed({ purpose, digest, expiresAt: minutesAfter(work.now, minutes) }));
  // After the #, the token reaches no server's log.
  const mail = {
    to: identity.email,
    subject,
    text: `${text(name)} You sign in to the organization "${slug}".`,
    link: `${page}#${token}`,
  };
  await queueMail(work, { ...mail, isEssential: true }, [id]);
}
