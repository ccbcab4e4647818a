import {
  Amount,
  ById,
  Choice,
  Id,
  Instant,
  IsoDate,
  Label,
  Page,
  paging,
  pmRemittanceNeedsReview,
  Shape,
  Version,
} from '@hearth/contracts';
import { type Feature, fromJson, inAmounts, notice, pageOf, plain, recordOf } from '@hearth/platform';
import { Type } from 'typebox';
import { insist, unless } from '../records/guards.ts';
import { collection, command, query, stateView } from '../toolkit.ts';
import { announce, applyToClaim, lineIdOf, postRemittance } from './receiving.ts';
import {
  Adjustments,
  lineResolved,
  lineStatuses,
  remittance,
  remittanceLine,
  remittanceStatuses,
  resolved,
  trace,
} from './remittance.ts';

const { Optional } = Type;

const AdjustmentsShown = Type.Array(Shape({ group: Optional(Type.String()), reason: Type.String(), amount: Amount }));

const remittanceEntity = collection(
  Shape({
    remittance_id: Id,
    organization_id: Id,
    payer_name: Optional(Type.String()),
    trace_number: Type.String(),
    payment_date: IsoDate,
    total_amount: Amount,
    provider_adjustment: Amount,
    provider_adjustments: AdjustmentsShown,
    difference: Amount,
    claim_count: Type.Integer(),
    status: Label(remittanceStatuses),
    received_at: Instant,
    version: Version,
  }),
  {
    type: 'pm_remittance',
    label: 'Remittance',
    path: '/remittances',
    idField: 'remittance_id',
    notFound: 'REMITTANCE_NOT_FOUND',
    permissions: { view: 'pm.remittances.read', update: 'pm.remittances.update' },
    table: (db) => db.remittances,
    present: (rows) =>
      inAmounts(
        rows.map((row) => ({ ...plain(row), provider_adjustments: fromJson(Adjustments, row.provider_adjustments) })),
      ),
    list: {
      summary: "List payers' payments, latest first",
      filters: { status: Choice(remittanceStatuses) },
      search: ['trace_number', 'payer_name'],
      orderBy: [{ received_at: 'desc' }],
    },
  },
);

const Line = Shape({
  line_id: Id,
  remittance_id: Id,
  claim_number: Type.String(),
  claim_id: Optional(Id),
  status_code: Type.String(),
  charged: Amount,
  paid: Amount,
  adjustments: AdjustmentsShown,
  status: Label(lineStatuses),
});

const resolving = { method: 'POST', permission: 'pm.remittances.update', params: ById, body: Shape({}) } as const;
const ofRemittance = { ...resolving, target: remittance, response: remittanceEntity.Record };
const ofLine = { ...resolving, target: remittanceLine, response: Line };

const routes = [
  remittanceEntity.list,
  query({
    path: '/remittance-lines',
    summary: 'List what remittances say of claims',
    permission: 'pm.remittances.read',
    query: Shape({ remittance_id: Optional(Id), claim_id: Optional(Id), ...paging }),
    response: Page({ lines: Type.Array(Line) }),
    async handle({ query: { remittance_id, claim_id, ...page } }, db) {
      const [where, { window, counts }] = [{ remittance_id, claim_id }, pageOf(page)];
      const rows = await db.remittance_lines.findMany({
        where,
        orderBy: [{ remittance_id: 'asc' }, { position: 'asc' }],
        ...window,
      });
      const lines = inAmounts(
        rows.map((row) => ({ ...plain(row), adjustments: fromJson(Adjustments, row.adjustments) })),
      );
      return { lines, ...counts(await db.remittance_lines.count({ where })) };
    },
  }),

  command({
    ...ofRemittance,
    path: '/remittances/:id/post',
    summary: 'Post a payment from the work list as it is. Any difference stays unapplied',
    async handle({ params: { id } }, work) {
      const state = await work.load(remittance, id);
      insist(unless(state, 'unbalanced', 'trace_reused'));
      // A corrected file may have been posted since, which the person must be shown first.
      const isReused = state.status === 'unbalanced' && (await work.find(trace, state.traceId));
      if (!isReused) {
        const lines = Array.from({ length: state.claim_count }, (_, position) =>
          work.load(remittanceLine, lineIdOf(id, position)),
        );
        await postRemittance(work, state, await Promise.all(lines));
      }
      return inAmounts(
        recordOf(work, await work.append(remittance, id, resolved({ status: isReused ? 'trace_reused' : 'posted' }))),
      );
    },
  }),

  command({
    ...ofRemittance,
    path: '/remittances/:id/dismiss',
    summary: 'Take a payment off the work list, and book nothing',
    async handle({ params: { id } }, work) {
      insist(unless(await work.load(remittance, id), 'unbalanced', 'trace_reused'));
      return inAmounts(recordOf(work, await work.append(remittance, id, resolved({ status: 'dismissed' }))));
    },
  }),

  command({
    ...ofLine,
    path: '/remittance-lines/:id/match',
    summary: 'Post a line from the work list to a claim',
    body: Shape({ claim_id: Id }),
    async handle({ params: { id }, body: { claim_id } }, work) {
      const line = await work.load(remittanceLine, id);
      insist(unless(line, 'unmatched', 'unbalanced'));
      const source = await work.load(remittance, line.remittance_id);
      // The money came with the remittance.
      await announce(work, source, [await applyToClaim(work, claim_id, line, source.payment_date)], {
        total_amount: 0,
      });
      return inAmounts((await work.append(remittanceLine, id, lineResolved({ status: 'posted', claim_id }))).state);
    },
  }),

  command({
    ...ofLine,
    path: '/remittance-lines/:id/dismiss',
    summary: 'Take a line off the work list. Its money stays unapplied, for finance to move',
    async handle({ params: { id } }, work) {
      insist(unless(await work.load(remittanceLine, id), 'unmatched', 'unbalanced'));
      return inAmounts((await work.append(remittanceLine, id, lineResolved({ status: 'dismissed' }))).state);
    },
  }),
];

export const remittances: Feature = {
  aggregates: [remittance, remittanceLine, trace],
  views: [
    stateView('remittances', remittance, (state) => [state]),
    stateView('remittance_lines', remittanceLine, (state) => [state]),
  ],
  entities: [remittanceEntity],
  routes,
  notices: [
    notice(pmRemittanceNeedsReview, {
      title: 'A remittance could not be posted in full',
      link: '/pm/work-list',
      to: { permission: 'pm.remittances.update' },
    }),
  ],
};
