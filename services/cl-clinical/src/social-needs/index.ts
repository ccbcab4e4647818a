import { Choice, Id, Label, Line, Shape } from '@hearth/contracts';
import { type Feature, plain } from '@hearth/platform';
import { Type } from 'typebox';
import { chartOf } from '../charts/chart.ts';
import { chartPermissions, chartRecords, entryFields, entryRecord } from '../charts/records.ts';
import { putInBasket, takeFromBasket } from '../in-basket/item.ts';
import { command, stateView } from '../toolkit.ts';
import {
  follow,
  isSettled,
  needs,
  referral,
  referralCreated,
  referralStatuses,
  referred,
  screened,
  screening,
  screeningCompleted,
} from './needs.ts';

const { Optional } = Type;

const screenings = chartRecords(Shape({ sdoh_screening_id: Id, ...entryFields, needs: Type.Array(Label(needs)) }), {
  type: 'cl_sdoh_screening',
  label: 'Social-needs screening',
  path: '/sdoh-screenings',
  idField: 'sdoh_screening_id',
  notFound: 'SOCIAL_SCREENING_NOT_FOUND',
  permissions: chartPermissions,
  category: 'notes',
  table: (db) => db.sdoh_screenings,
  present: (row) => plain(row),
});

const referrals = chartRecords(
  Shape({
    social_referral_id: Id,
    ...entryFields,
    sdoh_screening_id: Id,
    status: Label(referralStatuses),
    need: Optional(Label(needs)),
    agency: Optional(Line(200)),
  }),
  {
    type: 'cl_social_referral',
    label: 'Social referral',
    path: '/social-referrals',
    idField: 'social_referral_id',
    notFound: 'SOCIAL_REFERRAL_NOT_FOUND',
    permissions: chartPermissions,
    category: 'notes',
    table: (db) => db.social_referrals,
    present: (row) => plain(row),
    filters: { status: Choice(referralStatuses) },
  },
);

export const socialNeeds: Feature = {
  aggregates: [screening, referral],
  views: [
    stateView('sdoh_screenings', screening, (state) => [state]),
    stateView('social_referrals', referral, (state) => [state]),
  ],
  entities: [screenings.entity, referrals.entity],
  routes: [
    screenings.list,
    referrals.list,
    command({
      ...screenings.creating,
      summary: 'Record a screening for social needs. Each need opens a referral',
      body: Shape({
        chart_id: Id,
        needs: Optional(Type.Array(Choice(needs), { uniqueItems: true, maxItems: needs.length })),
      }),
      async handle({ body: { needs: found = [], ...body } }, work) {
        const [{ chart_id }, screening_id] = [await chartOf(work, body.chart_id), work.newId()];
        const outcome = await work.append(
          screening,
          screening_id,
          screened({ chart_id }, { subjectId: chart_id, details: { needs: found } }),
          screeningCompleted({ screening_id, chart_id }),
        );
        for (const need of found) {
          const referral_id = work.newId();
          await work.append(
            referral,
            referral_id,
            referred({ chart_id, sdoh_screening_id: screening_id }, { subjectId: chart_id, details: { need } }),
            referralCreated({ referral_id, screening_id, patient_id: chart_id }),
          );
          await putInBasket(work, 'social_referral', { chart_id, source_id: referral_id });
        }
        return entryRecord(work, outcome);
      },
    }),

    command({
      ...referrals.changing,
      path: '/social-referrals/:id/follow',
      summary: 'Say where a referral went, and what came of it',
      target: referral,
      body: Shape({ status: Choice(referralStatuses.slice(1)), agency: Optional(Line(200)) }),
      async handle({ params: { id }, body }, work) {
        const outcome = await work.execute(referral, id, follow, body);
        if (isSettled(outcome.state)) await takeFromBasket(work, 'social_referral', id);
        return entryRecord(work, outcome);
      },
    }),
  ],
};
