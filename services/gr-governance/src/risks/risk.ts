import { riskAssessed, riskCreated } from '@hearth/contracts';
import { aggregate, type Decision, type EventOf, internal, published, type Row, wrongStatus } from '@hearth/platform';
import type { risksModel } from '../../prisma/generated/models.ts';
import type { Grade } from '../grades.ts';

export const riskStatuses = ['to_assess', 'assessed', 'closed'] as const;
export const riskSources = ['manual', 'finding', 'requirement', 'incident', 'vulnerability'] as const;

export type Risk = Row<risksModel>;
export type Entry = Pick<Risk, 'risk_id' | 'title' | 'description' | 'source_id' | 'owner_user_id'> & {
  readonly source: (typeof riskSources)[number];
};
type Rating = Required<Pick<Risk, 'likelihood' | 'impact'>> & Pick<Risk, 'mitigation' | 'owner_user_id'>;

export const entered = internal('gr_risk_entered').of<Entry>();
export const created = published(riskCreated);
export const rated = internal('gr_risk_rated').of<Rating>();
export const assessed = published(riskAssessed);
export const questioned = internal('gr_risk_questioned').of<object>();
export const closed = internal('gr_risk_closed').of<object>();

export const risk = aggregate<Risk>('risk', { notFound: 'RISK_NOT_FOUND' })
  .startsWith(entered, ({ data, recordedAt }) => ({ ...data, status: 'to_assess', created_at: recordedAt }))
  .on(created)
  .on(rated, (state, { data }) => ({ ...state, ...data }))
  .on(assessed, (state, { data }) => ({ ...state, ...data, status: 'assessed' }))
  .on(questioned, (state) => ({ ...state, status: 'to_assess' }))
  .on(closed, (state) => ({ ...state, status: 'closed' }));

type RiskDecision = Decision<EventOf<typeof risk>>;

/** A source has one risk. When it speaks again, that risk is to be assessed again. */
export function raise(existing: Risk | undefined, entry: Entry): RiskDecision {
  if (!existing) return [entered(entry), created({ risk_id: entry.risk_id })];
  return existing.status === 'to_assess' ? [] : [questioned({})];
}

const levelOf = (score: number): Grade =>
  score >= 17 ? 'critical' : score >= 10 ? 'high' : score >= 5 ? 'medium' : 'low';

export function assess({ risk_id }: Risk, rating: Rating, assessed_at: string): RiskDecision {
  const risk_score = rating.likelihood * rating.impact;
  return [rated(rating), assessed({ risk_id, risk_score, risk_level: levelOf(risk_score), assessed_at })];
}

export const close = (state: Risk): RiskDecision => (state.status === 'assessed' ? [closed({})] : wrongStatus(state));
