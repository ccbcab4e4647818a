import { Choice, Id, IsoDate, Label, performanceReviewCompleted, Shape, Text, Version } from '@hearth/contracts';
import { about, aggregate, type Feature, notice, plainRows, published, type Row, recordOf } from '@hearth/platform';
import { Type } from 'typebox';
import type { reviewsModel } from '../../prisma/generated/models.ts';
import { checkNear, checkOrder } from '../dates.ts';
import { current, judgeOf, ofEmployee } from '../employees/employee.ts';
import { collection, command, stateView } from '../toolkit.ts';

const { Optional } = Type;

const ratings = ['exceeds_expectations', 'meets_expectations', 'below_expectations'] as const;

const completed = published(performanceReviewCompleted).withPersonal<{ overall_rating: string; summary?: string }>();

export const review = aggregate<Row<reviewsModel>>('review', { notFound: 'PERFORMANCE_REVIEW_NOT_FOUND' }).startsWith(
  completed,
  ({ data, personal }) => ({ ...data, ...personal }),
);

const details = {
  employee_id: Id,
  review_period_start: IsoDate,
  review_period_end: IsoDate,
  summary: Optional(Text(10_000)),
};

const reviewEntity = collection(
  Shape({
    review_id: Id,
    organization_id: Id,
    ...details,
    reviewer_id: Id,
    overall_rating: Optional(Label(ratings)),
    version: Version,
  }),
  {
    type: 'hr_review',
    label: 'Performance review',
    path: '/reviews',
    idField: 'review_id',
    notFound: 'PERFORMANCE_REVIEW_NOT_FOUND',
    permissions: { view: 'hr.performance.read', update: 'hr.performance.update' },
    ...ofEmployee,
    table: (db) => db.reviews,
    present: plainRows,
    list: {
      summary: 'List performance reviews, latest first',
      filters: { employee_id: Id },
      orderBy: [{ review_period_end: 'desc' }],
    },
  },
);

export const reviews: Feature = {
  aggregates: [review],
  views: [stateView('reviews', review, (state) => [state])],
  entities: [reviewEntity],
  notices: [
    notice(performanceReviewCompleted, {
      title: 'Your review is ready to read',
      link: '/hr/my-work',
      to: { users: ['employee_id'] },
    }),
  ],
  routes: [
    reviewEntity.list,
    reviewEntity.own('List the reviews of your own work', 'employee_id'),
    command({
      method: 'POST',
      path: '/reviews',
      summary: "Record the final review of someone else's work. They can read it, and it is never changed",
      permission: 'hr.performance.update',
      body: Shape({ ...details, overall_rating: Choice(ratings) }),
      status: 201,
      writes: reviewEntity,
      response: reviewEntity.Record,
      async handle({ body: { overall_rating, summary, ...period } }, work) {
        const { employee_id } = await current(work, period.employee_id);
        await checkNear(work, 'review_period_end', period.review_period_end, 10, 0);
        checkOrder(period.review_period_start, 'review_period_end', period.review_period_end, 3 * 366);
        const facts = { review_id: work.newId(), reviewer_id: judgeOf(work, employee_id), ...period };
        return recordOf(
          work,
          await work.append(review, facts.review_id, completed(facts, about(employee_id, { overall_rating, summary }))),
        );
      },
    }),
  ],
};
