import {
  Action,
  type Column,
  DetailPage,
  Facts,
  List,
  ListPage,
  Loaded,
  Panel,
  type RowOf,
  useApi,
} from '../../blocks/index.ts';
import { type OfChart, Part2Notice, patient } from './parts.tsx';

const deadlines = [
  'assessment_due_at',
  { field: 'assessment_completed_at', label: 'Assessed' },
  'plan_due_at',
  { field: 'plan_completed_at', label: 'Plan signed' },
] as const;

export const Episodes = () => (
  <ListPage
    of="GET /cl/bhrf-episodes"
    description="An admission to a psychiatric residence opens one."
    columns={['admitted_at', patient, 'status', ...deadlines]}
    filters={['status']}
    link={(episode) => `/cl/bhrf-episodes/${episode.bhrf_episode_id}`}
    empty="No episodes"
  />
);

const Level = ({ id }: { id: string }) => (
  <Panel title="Level of care">
    <Loaded query={useApi('GET /cl/bhrf-episodes/{id}/context', { path: { id } })}>
      {(context) => (
        <>
          <Facts
            record={context}
            facts={[{ label: 'Level', value: ({ locValue }) => locValue ?? 'Shown only with consent' }]}
          />
          <Part2Notice notice={context.notice} />
        </>
      )}
    </Loaded>
  </Panel>
);

export const Episode = () => (
  <DetailPage
    of="GET /cl/bhrf-episodes/{id}"
    title={({ chart_id }, nameOf) => (chart_id ? nameOf('chart_id', chart_id) : 'Not yet registered as a patient')}
    facts={[
      patient,
      'resident_profile_id',
      'residence_id',
      'admitted_at',
      ...deadlines,
      'level_determined_at',
      'discharged_on',
    ]}
    actions={(episode) =>
      episode.chart_id &&
      !episode.discharged_on && (
        <Action
          of="POST /cl/bhrf-episodes/{id}/level-of-care"
          label="Determine level"
          size="md"
          record={episode}
          isPrimary
          fields={{ loc_value: { label: 'Level of care' } }}
        />
      )
    }
  >
    {(episode) => episode.level_determined_at && <Level id={episode.bhrf_episode_id} />}
  </DetailPage>
);

type Row = RowOf<'GET /cl/concurrent-reviews'>;

const link = (review: Row) => `/cl/concurrent-reviews/${review.concurrent_review_id}`;
const columns: Column<Row>[] = [
  { field: 'review_type', label: 'Type' },
  'level_of_care',
  'status',
  { field: 'reviewer_id', picker: 'user_id' },
  'approved_days',
];

export const Reviews = () => (
  <ListPage
    of="GET /cl/concurrent-reviews"
    columns={['review_due_date', patient, ...columns]}
    filters={['status']}
    link={link}
    empty="No reviews"
  />
);

export const ReviewsOf = (chart: OfChart) => (
  <List
    of="GET /cl/concurrent-reviews"
    title="Payer reviews"
    query={chart}
    columns={['review_due_date', ...columns]}
    link={link}
    empty="No reviews"
    actions={
      <Action
        of="POST /cl/concurrent-reviews"
        label="Open review"
        fixed={chart}
        fields={{ reviewer_id: { picker: 'user_id' }, authorization_id: { query: { patient_id: chart.chart_id } } }}
      />
    }
  />
);

export const Review = () => (
  <DetailPage
    of="GET /cl/concurrent-reviews/{id}"
    title={(review, nameOf) => nameOf('chart_id', review.chart_id)}
    facts={[
      patient,
      'review_due_date',
      ...columns,
      'escalation_tier',
      'approved_through_date',
      'denial_reason_code',
      'payer_reference',
      'determined_at',
    ]}
    actions={(review) =>
      review.status !== 'approved' && (
        <Action of="POST /cl/concurrent-reviews/{id}/determination" label="Record ruling" record={review} isPrimary />
      )
    }
  />
);
