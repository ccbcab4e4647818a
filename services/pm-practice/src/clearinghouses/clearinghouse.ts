import { clearinghouseHealthChanged } from '@hearth/contracts';
import { aggregate, type Decision, type EventOf, internal, published, type Row } from '@hearth/platform';
import type { clearinghousesModel } from '../../prisma/generated/models.ts';
import { withData } from '../patients/patient.ts';

export const healths = ['unknown', 'healthy', 'degraded', 'down'] as const;

const FAILURES_TO_DOWN = 3;
const SUCCESSES_TO_RECOVER = 2;

export interface Credentials {
  readonly password?: string;
  readonly private_key?: string;
}

export interface Clearinghouse extends Row<clearinghousesModel> {
  readonly health: (typeof healths)[number];
  /** Sealed under the clearinghouse's own id, and in no view. */
  readonly credentials?: Credentials;
  /** Successes in a row, or failures in a row as a negative number. */
  readonly streak: number;
  /** Raised when polling is started anew, which ends the chain of polls before it. */
  readonly round: number;
}

type Settings = Omit<
  Clearinghouse,
  'clearinghouse_id' | 'health' | 'error_code' | 'polled_at' | 'credentials' | 'streak' | 'round'
>;

export const added = internal('pm_clearinghouse_added').of<Settings>().withPersonal<Credentials>();
export const revised = internal('pm_clearinghouse_revised').of<Partial<Settings>>().withPersonal<Credentials>();
export const restarted = internal('pm_clearinghouse_restarted').of<{ round: number }>();
export const contacted = internal('pm_clearinghouse_contacted').of<Pick<Clearinghouse, 'streak' | 'error_code'>>();
export const healthChanged = published(clearinghouseHealthChanged);

export const clearinghouse = aggregate<Clearinghouse>('clearinghouse', { notFound: 'CLEARINGHOUSE_NOT_FOUND' })
  .startsWith(added, ({ streamId, data, personal }) => ({
    clearinghouse_id: streamId,
    ...data,
    credentials: personal,
    health: 'unknown',
    streak: 0,
    round: 0,
  }))
  .on(revised, (state, { data, personal }) => ({ ...state, ...data, credentials: personal ?? state.credentials }))
  .on(restarted, withData)
  .on(contacted, (state, { data, recordedAt }) => ({
    ...state,
    ...data,
    error_code: data.error_code,
    polled_at: recordedAt,
  }))
  .on(healthChanged, (state, { data }) => ({ ...state, health: data.new_status }));

function healthAfter(before: Clearinghouse['health'], streak: number): Clearinghouse['health'] {
  if (streak < 0) return before === 'down' || -streak >= FAILURES_TO_DOWN ? 'down' : 'degraded';
  return before === 'unknown' || streak >= SUCCESSES_TO_RECOVER ? 'healthy' : before;
}

/** Without an error, the contact went well. */
export function noteContact(
  state: Clearinghouse,
  error_code: string | undefined,
): Decision<EventOf<typeof clearinghouse>> {
  const streak = error_code ? Math.min(state.streak, 0) - 1 : Math.max(state.streak, 0) + 1;
  const [old_status, new_status] = [state.health, healthAfter(state.health, streak)];
  const news =
    old_status === new_status ? [] : [healthChanged({ config_id: state.clearinghouse_id, old_status, new_status })];
  return [contacted({ streak, error_code }), ...news];
}
