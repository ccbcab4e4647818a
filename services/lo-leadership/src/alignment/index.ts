import { Id, IsoDate, Page, paging, performanceReviewCompleted, Shape } from '@hearth/contracts';
import { aggregate, consumer, type Feature, internal, pageOf, plainRows, type Row } from '@hearth/platform';
import { Type } from 'typebox';
import type { reviewsModel } from '../../prisma/generated/models.ts';
import { query, react, stateView } from '../toolkit.ts';
import { contribution, countContribution } from './contributions.ts';

type Review = Row<reviewsModel>;

const noted = internal('lo_review_noted').of<Review>();

const review = aggregate<Review>('review').startsWith(noted, ({ data }) => data);

const noteReview = react(performanceReviewCompleted, ({ payload }, { start }) => {
  const { review_id, employee_id, review_period_start, review_period_end } = payload;
  const event = noted({ review_id, employee_id, review_period_start, review_period_end });
  return start(review, review_id, (existing) => (existing ? [] : [event]), undefined);
});

const Count = Type.Integer();

const listAlignments = query({
  path: '/alignments',
  summary: 'Set each completed performance review beside the rocks that the employee owned in its period',
  permission: 'lo.alignments.read',
  query: Shape({ employee_id: Type.Optional(Id), ...paging }),
  response: Page({
    alignments: Type.Array(
      Shape({
        review_id: Id,
        employee_id: Id,
        review_period_start: IsoDate,
        review_period_end: IsoDate,
        rocks_owned: Count,
        rocks_achieved: Count,
      }),
    ),
  }),
  async handle({ query }, db) {
    const [where, { window, counts }] = [{ employee_id: query.employee_id }, pageOf(query)];
    const orderBy = [{ review_period_end: 'desc' }, { review_id: 'desc' }] as const;
    const reviews = plainRows(await db.reviews.findMany({ where, orderBy: [...orderBy], ...window }));
    // An employee who can sign in has their user's id.
    const rocks = plainRows(
      await db.goals.findMany({
        where: { owner_user_id: { in: reviews.map(({ employee_id }) => employee_id) } },
        select: { owner_user_id: true, due_date: true, status: true },
      }),
    );
    const alignments = reviews.map((each) => {
      const owned = rocks.filter(
        ({ owner_user_id, due_date }) =>
          owner_user_id === each.employee_id &&
          due_date >= each.review_period_start &&
          due_date <= each.review_period_end,
      );
      return {
        ...each,
        rocks_owned: owned.length,
        rocks_achieved: owned.filter(({ status }) => status === 'achieved').length,
      };
    });
    return { alignments, ...counts(await db.reviews.count({ where })) };
  },
});

export const alignment: Feature = {
  aggregates: [contribution, review],
  views: [
    stateView('contributions', contribution, (state) => [state]),
    stateView('reviews', review, (state) => [state]),
  ],
  routes: [listAlignments],
  consumers: [consumer('alignment', [countContribution, noteReview])],
};
