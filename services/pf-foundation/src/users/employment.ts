import { hrEmployeeCreated, hrEmployeeTerminated } from '@hearth/contracts';
import { aggregate, consumer, internal, refuse, type Work } from '@hearth/platform';
import { tell } from '../notifications/notification.ts';
import { react } from '../toolkit.ts';
import { administrators } from './administrators.ts';
import { setAccess } from './commands.ts';
import { signOutEverywhere, user } from './user.ts';

// An employee and their user have one id, whichever came first.

interface Employment {
  readonly isEmployed: boolean;
  /** Of the workforce's stream, so that a replayed termination cannot lock out someone who was rehired. */
  readonly version: number;
}

const learned = internal('pf_employment_learned').of<Employment>();

export const employment = aggregate<Employment>('employment', {
  notFound: 'EMPLOYEE_NOT_FOUND',
  isOpenedByEvent: true,
}).startsWith(learned, ({ data }) => data);

const learn = (known: Employment | undefined, next: Employment) =>
  known && known.version >= next.version ? [] : [learned(next)];

/** The id for a new user who is this employee. It appends, so that a termination at the same moment cannot miss them. */
export async function idOfEmployee(work: Work, employeeId: string): Promise<string> {
  const known = await work.load(employment, employeeId);
  if (!known.isEmployed) throw refuse('EMPLOYMENT_ENDED');
  if (await work.find(user, employeeId)) throw refuse('EMPLOYEE_HAS_USER');
  await work.append(employment, employeeId, learned(known));
  return employeeId;
}

async function revokeSignIn(work: Work, userId: string, key: string): Promise<void> {
  const { isActive, identity } = (await work.find(user, userId)) ?? {};
  if (!isActive) return;
  const [first, second] = (await work.find(administrators, work.organizationId)) ?? [];
  if (first !== userId || second) {
    await setAccess(work, userId, { isActive: false });
    return;
  }
  // Without an administrator, nobody could ever let anyone in again.
  await work.execute(user, userId, signOutEverywhere, undefined);
  const headline =
    'Your employment has ended, but you are the only administrator. Appoint another, who can end your access';
  await tell(
    work,
    { user_id: userId, email: identity?.email },
    { key, topic: hrEmployeeTerminated.name, priority: 'high', headline },
  );
}

export const followEmployment = consumer('employment', [
  react(hrEmployeeCreated, ({ payload, metadata }, { start }) =>
    start(employment, payload.employee_id, learn, { isEmployed: true, version: metadata.stream_version }),
  ),
  react(hrEmployeeTerminated, async ({ payload: { employee_id }, metadata, event_id }, work) => {
    const { events } = await work.start(employment, employee_id, learn, {
      isEmployed: false,
      version: metadata.stream_version,
    });
    if (events.length > 0) await revokeSignIn(work, employee_id, event_id);
  }),
]);
