import { ById, Choice, can, Id, Instant, IsoDate, Key, Label, Page, paging, Shape } from '@hearth/contracts';
import {
  addDays,
  csvFile,
  FileResponse,
  invalid,
  type Member,
  type MemberContext,
  type Paging,
  pageOf,
  plain,
  refuse,
  startOfDay,
  timeZoneOf,
  type Work,
} from '@hearth/platform';
import { type Static, Type } from 'typebox';
import type { notificationsModel, notificationsWhereInput } from '../../prisma/generated/models.ts';
import { chartOf } from '../charts/chart.ts';
import { type Db, route } from '../toolkit.ts';
import { dispatch, isSwitchedOn, outcomes } from './dispatch.ts';
import { acknowledge, type Notification, notification } from './notification.ts';
import { type Metadata, phiIn, severities } from './policy.ts';
import { Token } from './settings-routes.ts';

const { Optional } = Type;

const MAX_EXPORT_ROWS = 10_000;

const slaStatuses = ['on_time', 'breached'] as const;

const Shown = Shape({
  notification_id: Id,
  signal_type: Key,
  signal_source: Type.String(),
  severity: Label(severities),
  chart_id: Optional(Id),
  source_record_id: Optional(Id),
  recipient_user_id: Optional(Id),
  recipient_role_key: Key,
  escalation_step: Type.Integer(),
  dispatched_at: Instant,
  sla_deadline_at: Instant,
  sla_status: Label(slaStatuses),
  acknowledged_at: Optional(Instant),
  acknowledged_by: Optional(Id),
});
const Listed = Page({ notifications: Type.Array(Shown) });

const withStatus = <Row extends { sla_breached_at?: string }>(row: Row) => ({
  ...row,
  sla_status: row.sla_breached_at ? 'breached' : 'on_time',
});
const shown = (row: notificationsModel) => withStatus(plain(row));
const latestFirst = [{ dispatched_at: 'desc' as const }, { notification_id: 'desc' as const }];

async function listed(db: Db, where: notificationsWhereInput, page: Paging) {
  const { window, counts } = pageOf(page);
  const rows = await db.notifications.findMany({ where, orderBy: latestFirst, ...window });
  return { notifications: rows.map(shown), ...counts(await db.notifications.count({ where })) };
}

async function checkSwitch({ flags }: MemberContext<Db>): Promise<void> {
  if (!isSwitchedOn(await flags())) throw refuse('CLINICAL_NOTIFICATIONS_OFF');
}

const managesAlerts = (member: Member) => can(member, 'cl.notification_policy.manage');

const isFor = (member: Member, { recipient_user_id, recipient_role_key }: Notification) =>
  recipient_user_id === member.userId || member.roles.includes(recipient_role_key) || managesAlerts(member);

/** Someone who answers late still stops the chain. */
async function acknowledgeFrom(work: Work, id: string): Promise<Notification> {
  const { state } = await work.execute(notification, id, acknowledge, undefined);
  if (state.next_notification_id) await acknowledgeFrom(work, state.next_notification_id);
  return state;
}

const listOf = (item: string, description: string) =>
  Optional(Type.String({ pattern: `^(${item})(,(${item}))*$`, maxLength: 1000, description }));

const AuditFilters = Shape({
  from: IsoDate,
  to: IsoDate,
  severity: listOf(severities.join('|'), 'One or more, with commas between'),
  signal_type: listOf('[a-z][a-z0-9_]*', 'One or more, with commas between'),
  sla_status: Optional(Choice(slaStatuses)),
});

async function audited(
  { from, to, severity, signal_type, sla_status }: Static<typeof AuditFilters>,
  context: MemberContext<Db>,
): Promise<notificationsWhereInput> {
  await checkSwitch(context);
  if (to < from || to >= '9999')
    throw invalid([{ field: 'to', problem: 'must be from the first day to the year 9998' }]);
  const zone = await context.inspect((work) => timeZoneOf(work, undefined));
  return {
    dispatched_at: { gte: startOfDay(zone, from), lt: startOfDay(zone, addDays(to, 1)) },
    severity: { in: severity?.split(',') },
    signal_type: { in: signal_type?.split(',') },
    sla_breached_at: sla_status && (sla_status === 'breached' ? { not: null } : null),
  };
}

export const routes = [
  route({
    method: 'POST',
    path: '/notifications',
    summary: 'Send a signal, which its policy may turn into an alert',
    permission: 'cl.notifications.dispatch',
    body: Shape({
      signal_type: Key,
      signal_source: Type.String({ pattern: '^[A-Za-z0-9][A-Za-z0-9_.:-]*$', maxLength: 64 }),
      severity: Choice(severities),
      chart_id: Optional(Id),
      source_record_id: Optional(Id),
      payload: Optional(
        Type.Unsafe<Metadata>({
          type: 'object',
          maxProperties: 20,
          propertyNames: Key,
          additionalProperties: { ...Token, type: ['string', 'number', 'boolean'] },
          description: 'Codes, numbers and flags for the severity rules. It is not kept',
        }),
      ),
    }),
    response: Shape({ outcome: Label(outcomes), notification_id: Optional(Id) }),
    async handle({ body }, context) {
      await checkSwitch(context);
      const refusal = phiIn(Object.keys(body.payload ?? {}));
      if (refusal) throw refusal;
      return context.transact(async (work) =>
        dispatch(work, { ...body, chart_id: body.chart_id && (await chartOf(work, body.chart_id)).chart_id }),
      );
    },
  }),

  route({
    method: 'GET',
    path: '/notifications',
    summary: 'List the alerts that you could acknowledge and nobody has, latest first',
    permission: 'cl.self.read',
    query: Shape(paging),
    response: Listed,
    async handle({ query }, context) {
      await checkSwitch(context);
      const { member } = context;
      const mine = { OR: [{ recipient_user_id: member.userId }, { recipient_role_key: { in: [...member.roles] } }] };
      const where = { acknowledged_at: null, next_notification_id: null, ...(!managesAlerts(member) && mine) };
      return context.read((db) => listed(db, where, query));
    },
  }),

  route({
    method: 'POST',
    path: '/notifications/:id/acknowledge',
    summary: 'Acknowledge an alert to you or to a role of yours, which ends its escalation',
    permission: 'cl.self.acknowledge',
    params: ById,
    body: Shape({}),
    response: Shown,
    handle: ({ params: { id } }, { transact, member }) =>
      transact(async (work) => {
        if (!isFor(member, await work.load(notification, id))) throw refuse('NOTIFICATION_NOT_FOUND');
        return withStatus(await acknowledgeFrom(work, id));
      }),
  }),

  route({
    method: 'GET',
    path: '/notification-audit',
    summary: 'List every notification of a span of days, latest first',
    permission: 'cl.notification_audit.view',
    query: Shape({ ...AuditFilters.properties, ...paging }),
    response: Listed,
    async handle({ query }, context) {
      const where = await audited(query, context);
      return context.read((db) => listed(db, where, query));
    },
  }),

  route({
    method: 'GET',
    path: '/notification-audit.csv',
    summary: 'Export up to 10,000 notifications',
    permission: 'cl.notification_audit.export',
    auditsReads: true,
    query: AuditFilters,
    response: FileResponse,
    async handle({ query }, context) {
      const where = await audited(query, context);
      const rows = await context.read((db) =>
        db.notifications.findMany({ where, orderBy: latestFirst, take: MAX_EXPORT_ROWS + 1 }),
      );
      if (rows.length > MAX_EXPORT_ROWS) throw refuse('EXPORT_TOO_LARGE', { max_rows: MAX_EXPORT_ROWS });
      return csvFile('notifications.csv', [
        [
          'Dispatched At',
          'Signal Type',
          'Severity',
          'Recipient',
          'SLA Deadline',
          'Acknowledged At',
          'SLA Status',
          'Escalation Step',
        ],
        ...rows
          .map(shown)
          .map((row) => [
            row.dispatched_at,
            row.signal_type,
            row.severity,
            row.recipient_user_id ?? row.recipient_role_key,
            row.sla_deadline_at,
            row.acknowledged_at,
            row.sla_status,
            row.escalation_step,
          ]),
      ]);
    },
  }),
];
