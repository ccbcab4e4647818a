import { storedNamesOf } from '../from-services.ts';
import { entriesOf, jsonIn, paths } from '../recorded.ts';
import type { Finding, Proposal } from './finding.ts';

const consequences: Readonly<Record<string, string>> = {
  event: 'streams that hold it would no longer load',
  consumer: 'under another name it would handle every event again',
  entity: 'its custom fields and layouts would be lost',
  job: 'its queued runs would never happen',
};

export function storedNamesStay({ services, before }: Proposal): Finding[] {
  const now = storedNamesOf(services);
  return entriesOf(jsonIn(before, paths.stored)).flatMap(([subject, version]): Finding[] => {
    const current = now[subject];
    if (current !== undefined && current >= Number(version)) return [];
    const [core = '', kind = ''] = subject.split(' ');
    const what = current === undefined ? 'It is gone' : `It went back from v${Number(version)} to v${current}`;
    return [
      {
        code: 'STORED_NAME_REMOVED',
        subject,
        file: paths.stored,
        message: `${what}, but databases hold it: ${consequences[kind] ?? 'it would be lost'}.`,
        breaks: [core],
        remedy: 'Keep the name, with its handler and upcasts, even if nothing new uses it.',
      },
    ];
  });
}
