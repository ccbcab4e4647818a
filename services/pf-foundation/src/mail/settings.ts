import { matching, optionally, refuse, type Surroundings, setting, url } from '@hearth/platform';

export const smtpUrl = optionally(url('HEARTH_SMTP_URL', /^smtps?:$/, 'smtps://user:password@mail.example.org:465'));

export const mailFrom = matching('HEARTH_MAIL_FROM', 'an e-mail address', /^[^\s@<>]+@[^\s@<>]+$/, 'hearth@localhost');

export const publicUrl = setting(
  'HEARTH_PUBLIC_URL',
  'the address at which users reach Hearth, such as https://hearth.example.org',
  (text) => (/^https?:$/.test(new URL(text).protocol) ? new URL(text).origin : undefined),
  'http://127.0.0.1:4400',
);

export function requireMail({ setting: read }: Surroundings): void {
  if (!read(smtpUrl)) throw refuse('MAIL_NOT_CONFIGURED');
}
