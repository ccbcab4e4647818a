import {
  fwDlqNewPermanentFailure,
  fwDlqThresholdExceeded,
  type PayloadOf,
  pfDeadLetterRecorded,
} from '@hearth/contracts';
import {
  aggregate,
  consumer,
  type Decision,
  derivedId,
  type EventOf,
  type Feature,
  internal,
  moduleSetting,
  notice,
  published,
  settingOf,
} from '@hearth/platform';
import { react } from '../toolkit.ts';

const threshold = moduleSetting({
  key: 'fw.dead_letter_threshold',
  description: 'How many dead letters one service may hold before administrators are alerted',
  default: 10,
  minimum: 0,
  maximum: 10_000,
});

export const failed = published(fwDlqNewPermanentFailure);
export const exceeded = published(fwDlqThresholdExceeded);
export const eased = internal('fw_dlq_eased').of<object>();

interface Watch {
  readonly isOverThreshold: boolean;
  readonly lastFailedAt: string;
}

/** An organization's dead letters in one service. */
export const deadLetterWatch = aggregate<Watch>('dead_letter_watch')
  .startsWith(failed, ({ data: { failed_at } }, state) =>
    state && state.lastFailedAt > failed_at ? state : { isOverThreshold: false, ...state, lastFailedAt: failed_at },
  )
  .on(exceeded, (state) => ({ ...state, isOverThreshold: true }))
  .on(eased, (state) => ({ ...state, isOverThreshold: false }));

type Report = PayloadOf<typeof pfDeadLetterRecorded> & { readonly failedAt: string; readonly limit: number };

/** Every failure is told; the threshold only as it is passed, and not again until the depth has been back within it. */
export function watch(
  state: Watch | undefined,
  report: Report,
  now: string,
): Decision<EventOf<typeof deadLetterWatch>> {
  const { dead_letter_id, service, consumer: name, failed_event_id, error_code, depth, failedAt, limit } = report;
  const failure = failed({
    dlq_entry_id: dead_letter_id,
    source_type: `${service}_${name}`.slice(0, 64),
    source_id: failed_event_id ?? dead_letter_id,
    error_classification: error_code,
    failed_at: failedAt,
  });
  // Reports come by different partitions, and one that was overtaken has an outdated depth.
  if (state && failedAt < state.lastFailedAt) return [failure];
  if (depth > limit === (state?.isOverThreshold ?? false)) return [failure];
  return [
    failure,
    depth > limit
      ? exceeded({ threshold_count: limit, current_depth: depth, source_scope: service, checked_at: now })
      : eased({}),
  ];
}

export const deadLetters: Feature = {
  aggregates: [deadLetterWatch],
  moduleSettings: [threshold],
  consumers: [
    consumer('dead_letters', [
      react(pfDeadLetterRecorded, async ({ payload, metadata }, work) =>
        work.start(deadLetterWatch, derivedId(work.organizationId, 'dead letters', payload.service), watch, {
          ...payload,
          failedAt: metadata.timestamp,
          limit: await settingOf(work, threshold),
        }),
      ),
    ]),
  ],
  notices: [
    notice(fwDlqNewPermanentFailure, {
      title: 'An event could not be handled, and waits for an operator',
      to: { roles: ['org_admin'] },
      once: { per: ['source_type'], minutes: 60 },
    }),
    notice(fwDlqThresholdExceeded, {
      title: '{current_depth} events could not be handled, and wait for an operator',
      priority: 'high',
      to: { roles: ['org_admin'] },
    }),
  ],
};
