import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import { newId, type RunningServer } from '@hearth/platform/runtime';
import PostalMime from 'postal-mime';
import { SMTPServer } from 'smtp-server';
import type { StackDirectory } from './directory.ts';
import { freePort, LOOPBACK } from './ports.ts';

/** The local stack's mail server. It keeps each mail as a file, and passes none on. */
export async function startMailbox(directory: StackDirectory, onMail: () => void): Promise<RunningServer> {
  mkdirSync(directory.file('mail'), { recursive: true, mode: 0o700 });
  const server = new SMTPServer({
    disabledCommands: ['AUTH', 'STARTTLS'],
    disableReverseLookup: true,
    closeTimeout: 1000,
    onData(stream, _session, done) {
      const keep = (bytes: Buffer) => {
        const file = directory.file('mail', newId());
        writeFileSync(file, bytes, { mode: 0o600 });
        renameSync(file, `${file}.eml`);
        onMail();
      };
      buffer(stream)
        .then(keep)
        .then(() => done(), done);
    },
  }).on('error', () => {});
  const port = await freePort();
  await new Promise<void>((resolve) => server.listen(port, LOOPBACK, resolve));
  return { url: `smtp://${LOOPBACK}:${port}`, stop: () => new Promise((resolve) => server.close(resolve)) };
}

export interface KeptMail {
  readonly to: string;
  readonly subject: string;
  readonly date: string;
  readonly text: string;
  readonly html: string;
}

/** Oldest first. */
export async function readMailbox(directory: StackDirectory, to?: string): Promise<KeptMail[]> {
  const names = existsSync(directory.file('mail'))
    ? readdirSync(directory.file('mail')).filter((name) => name.endsWith('.eml'))
    : [];
  const parsed = await Promise.all(
    names.sort().map((name) => PostalMime.parse(readFileSync(directory.file('mail', name)))),
  );
  return parsed
    .map(({ to: recipients, subject = '', date = '', text = '', html = '' }) => ({
      to: recipients?.[0]?.address ?? '',
      subject,
      date,
      text: text.trim(),
      html,
    }))
    .filter((mail) => !to || mail.to === to.toLowerCase());
}
