import { Choice, Line, Shape } from '@hearth/contracts';
import { aggregate, type Decision, type EventOf, internal, refuse } from '@hearth/platform';
import { type Static, Type } from 'typebox';
import type { AdapterName } from '../adapters/index.ts';

export const MAX_WAITING_RUNS = 1000;

/** It goes in a header. */
const Secret = Type.String({ pattern: '^[!-~]+$', maxLength: 2000 });

const Basic = Shape({ type: Choice(['personal_access_token']), application_id: Secret, secret: Secret });
const OAuth = Shape({ type: Choice(['oauth']), client_id: Secret, client_secret: Secret, refresh_token: Secret });

export type Credentials = Static<typeof Basic> | Static<typeof OAuth>;
export const Credentials = Type.Unsafe<Credentials>({
  type: 'object',
  required: ['type'],
  discriminator: { propertyName: 'type' },
  oneOf: [Basic, OAuth],
});

export const WebhookSecrets = Type.Array(Line(200), {
  maxItems: 50,
  description: 'Planning Center has one for each kind of event',
});

export interface Settings {
  readonly name: string;
  readonly sync_every_minutes?: number;
  /** Runs that nobody starts by hand have this user's rights. It is whoever saved the connection last. */
  readonly owner_id: string;
}

interface Access {
  readonly credentials?: Credentials;
  readonly token?: { readonly value: string; readonly expiresAt: string };
}

interface Hook {
  readonly hookToken?: string;
  readonly webhookSecrets?: readonly string[];
}

export const connectionStatuses = ['active', 'needs_credentials', 'removed'] as const;

export interface Connection extends Settings, Access, Hook {
  readonly connection_id: string;
  readonly adapter: AdapterName;
  readonly base_url?: string;
  readonly status: (typeof connectionStatuses)[number];
  /** Counts changes of `Access`, so that news of an old token is not taken for news of the present one. */
  readonly generation: number;
  readonly isRefreshing?: boolean;
  /** The source has asked to be left alone until then. */
  readonly quietUntil?: string;
  /** Runs go one at a time, so that no two write the same record. The first is under way. */
  readonly runIds: readonly string[];
  /** By entity, the start of the last run that listed it to the end. */
  readonly listedAt: Readonly<Record<string, string>>;
  readonly reconciledAt?: string;
  /** Counts changes of `Settings`. A timer from before the last one does nothing. */
  readonly revision: number;
}

export const made = internal('sync_connection_made').of<Settings & Pick<Connection, 'adapter' | 'base_url'>>();
export const revised = internal('sync_connection_revised').of<Settings>();
export const accessGiven = internal('sync_connection_access_given').of<object>().withPersonal<Access>();
export const hookSet = internal('sync_connection_hook_set').of<object>().withPersonal<Hook>();
export const refreshBegun = internal('sync_connection_refresh_begun').of<object>();
export const refreshFailed = internal('sync_connection_refresh_failed').of<object>();
export const lockedOut = internal('sync_connection_locked_out').of<object>();
export const quieted = internal('sync_connection_quieted').of<{ until: string }>();
export const queued = internal('sync_connection_run_queued').of<{ runId: string }>();
export const dequeued = internal('sync_connection_run_ended').of<{ runId: string; reconciledAt?: string }>();
export const listed = internal('sync_connection_entity_listed').of<{ entity: string; at: string }>();
export const removed = internal('sync_connection_removed').of<object>();

export const connection = aggregate<Connection>('connection', { notFound: 'SYNC_CONNECTION_NOT_FOUND' })
  .startsWith(made, ({ streamId, data }) => ({
    connection_id: streamId,
    ...data,
    status: 'active',
    generation: 0,
    revision: 0,
    runIds: [],
    listedAt: {},
  }))
  .on(revised, (state, { data }) => ({
    ...state,
    sync_every_minutes: undefined,
    ...data,
    revision: state.revision + 1,
  }))
  .on(accessGiven, (state, { personal }) => ({
    ...state,
    token: undefined,
    ...personal,
    status: 'active',
    isRefreshing: false,
    generation: state.generation + 1,
  }))
  .on(hookSet, (state, { personal }) => ({ ...state, ...personal }))
  .on(refreshBegun, (state) => ({ ...state, isRefreshing: true }))
  .on(refreshFailed, (state) => ({ ...state, isRefreshing: false }))
  .on(lockedOut, (state) => ({ ...state, status: 'needs_credentials', isRefreshing: false }))
  .on(quieted, (state, { data }) => ({ ...state, quietUntil: data.until }))
  .on(queued, (state, { data }) => ({ ...state, runIds: [...state.runIds, data.runId] }))
  .on(dequeued, (state, { data }) => ({
    ...state,
    runIds: state.runIds.filter((id) => id !== data.runId),
    reconciledAt: data.reconciledAt ?? state.reconciledAt,
  }))
  .on(listed, (state, { data }) => ({ ...state, listedAt: { ...state.listedAt, [data.entity]: data.at } }))
  .on(removed, (state) => ({
    ...state,
    status: 'removed',
    credentials: undefined,
    token: undefined,
    hookToken: undefined,
    webhookSecrets: undefined,
  }));

type ConnectionDecision = Decision<EventOf<typeof connection>>;

const isCurrent = (state: Connection, generation: number) =>
  state.status === 'active' && state.generation === generation;

/** Of all who find one token stale, only the first gets an event. */
export const beginRefresh = (state: Connection, generation: number): ConnectionDecision =>
  isCurrent(state, generation) && !state.isRefreshing ? [refreshBegun({})] : [];

export const lockOut = (state: Connection, generation: number): ConnectionDecision =>
  isCurrent(state, generation) ? [lockedOut({})] : [];

/** Without access, the refresh has failed for now. */
export function endRefresh(
  state: Connection,
  { generation, access }: { generation: number; access?: Access },
): ConnectionDecision {
  if (!isCurrent(state, generation)) return [];
  return [access ? accessGiven({}, { subjectId: state.connection_id, details: access }) : refreshFailed({})];
}

export const keepQuiet = (state: Connection, until: string): ConnectionDecision =>
  until > (state.quietUntil ?? '') ? [quieted({ until })] : [];

export function enqueue(state: Connection, runId: string): ConnectionDecision {
  if (state.status === 'removed') return refuse('SYNC_CONNECTION_NOT_FOUND');
  return state.runIds.length < MAX_WAITING_RUNS
    ? [queued({ runId })]
    : refuse('TOO_MANY_SYNC_RUNS', { max_runs: MAX_WAITING_RUNS });
}
