import { Id, Instant, Key, Page, paging, pfAccessDenied, Shape, securityEventDetected } from '@hearth/contracts';
import { type Feature, notice, pageOf, plain } from '@hearth/platform';
import { Type } from 'typebox';
import { query, react, stateView } from '../toolkit.ts';
import { countDenial, DENIALS_THAT_ALARM, denials, recordSecurityEvent, securityEvent } from './security-event.ts';

/** The audit log has every denial. The first in ten minutes is a security event too, and the tenth an alarm. */
export const watchDenials = react(pfAccessDenied, async ({ metadata: { user_id, timestamp } }, work) => {
  if (!user_id) return;
  const count = (await work.start(denials, user_id, countDenial, timestamp)).events[0]?.data.count;
  if (count === 1) await recordSecurityEvent(work, 'permission_violation', user_id);
  if (count === DENIALS_THAT_ALARM) await recordSecurityEvent(work, 'repeated_permission_violations', user_id);
});

const SecurityEvent = Shape({
  security_event_id: Id,
  security_event_type: Type.String(),
  severity: Type.String(),
  affected_user_id: Type.Optional(Id),
  is_suspicious: Type.Boolean(),
  occurred_at: Instant,
});

export const security: Feature = {
  aggregates: [securityEvent, denials],
  views: [
    stateView('security_events', securityEvent, ({ id, occurredAt, ...rest }) => [
      { ...rest, security_event_id: id, occurred_at: occurredAt },
    ]),
  ],
  notices: [
    notice(securityEventDetected, {
      when: { field: 'is_suspicious', operator: 'equals', value: true },
      title: 'Security alert: {security_event_type}',
      link: '/pf/security-events',
      priority: 'high',
      to: { roles: ['org_admin'] },
      once: { per: ['security_event_type', 'affected_user_id'], minutes: 60 },
    }),
  ],
  routes: [
    query({
      path: '/security-events',
      summary: 'List security events, newest first',
      permission: 'pf.audit.view',
      query: Shape({
        security_event_type: Type.Optional(Key),
        affected_user_id: Type.Optional(Id),
        is_suspicious: Type.Optional(Type.Boolean()),
        ...paging,
      }),
      response: Page({ security_events: Type.Array(SecurityEvent) }),
      async handle({ query: { page, page_size, ...where } }, db) {
        const { window, counts } = pageOf({ page, page_size });
        const rows = await db.security_events.findMany({
          where,
          orderBy: [{ occurred_at: 'desc' }, { security_event_id: 'desc' }],
          ...window,
        });
        return { security_events: rows.map(plain), ...counts(await db.security_events.count({ where })) };
      },
    }),
  ],
};
