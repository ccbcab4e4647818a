import { Action, DetailPage, List, Panel, Table } from '../../blocks/index.ts';
import { author, confirming, type OfChart, Part2Notice, part2, patient, protecting, recorded } from './parts.tsx';

const planLink = ({ treatment_plan_id }: { treatment_plan_id: string }) => `/cl/treatment-plans/${treatment_plan_id}`;
const safetyLink = ({ safety_plan_id }: { safety_plan_id: string }) => `/cl/safety-plans/${safety_plan_id}`;

const steps = [
  'warning_signs',
  'coping_strategies',
  'distractions',
  'people_to_ask',
  'professionals',
  'safe_environment',
] as const;

export const PlansOf = (chart: OfChart) => (
  <>
    <List
      of="GET /cl/treatment-plans"
      title="Treatment plans"
      query={chart}
      columns={[recorded, author, 'status', 'review_due_date', part2]}
      link={planLink}
      empty="No treatment plan"
      actions={
        <Action
          of="POST /cl/treatment-plans"
          label="Draft plan"
          size="xl"
          fixed={chart}
          only={['summary', 'goals', 'site_id', 'is_protected']}
          fields={protecting}
          goTo={planLink}
        />
      }
    />
    <List
      of="GET /cl/safety-plans"
      title="Safety plans"
      query={chart}
      columns={[recorded, author, 'status', 'activated_at', part2]}
      link={safetyLink}
      empty="No safety plan"
      actions={
        <Action
          of="POST /cl/safety-plans"
          label="Write safety plan"
          size="xl"
          fixed={chart}
          only={[...steps, 'is_protected']}
          fields={protecting}
        />
      }
    />
    <List
      of="GET /cl/safety-follow-ups"
      title="Safety follow-ups"
      query={chart}
      columns={[
        { field: 'scheduled_at', label: 'Due' },
        'status',
        { field: 'completed_at', label: 'Last try' },
        { field: 'note', isWide: true },
      ]}
      empty="No follow-ups"
      actions={
        <Action
          of="POST /cl/safety-follow-ups"
          label="Book follow-up"
          size="md"
          fixed={chart}
          fields={{ followup_type: { label: 'Within' } }}
        />
      }
      rowActions={({ safety_follow_up_id: id, status }) =>
        status !== 'reached' && (
          <Action
            of="POST /cl/safety-follow-ups/{id}/attempts"
            label="Record try"
            size="md"
            path={{ id }}
            initial={{ is_reached: true }}
          />
        )
      }
    />
  </>
);

const signers = [
  { value: 'clinician', label: 'Me, as the clinician' },
  { value: 'member', label: 'The member' },
  { value: 'hcdm', label: 'Their health care decision maker' },
];

export const TreatmentPlan = () => (
  <DetailPage
    of="GET /cl/treatment-plans/{id}"
    title={(plan, nameOf) => nameOf('chart_id', plan.chart_id)}
    facts={[
      patient,
      author,
      { field: 'activated_at', label: 'In force since' },
      'review_due_date',
      { field: 'summary', isWide: true },
    ]}
    actions={(plan) => (
      <>
        {plan.signatures.length === 0 && (
          <Action of="PATCH /cl/treatment-plans/{id}" label="Edit" size="xl" record={plan} fields={protecting} />
        )}
        {plan.status === 'draft' && (
          <Action
            of="POST /cl/treatment-plans/{id}/sign"
            label="Sign"
            record={plan}
            isPrimary
            fields={{ signature_type: { label: 'Signed by', options: signers } }}
          />
        )}
        {plan.status === 'active' && (
          <Action
            of="POST /cl/treatment-plans/{id}/reviews"
            label="Record review"
            record={plan}
            isPrimary
            fields={{ review_due_date: { label: 'Next review' } }}
          />
        )}
      </>
    )}
  >
    {(plan) => (
      <>
        <Part2Notice notice={plan.notice} />
        <Panel title="Goals">
          <Table rows={plan.goals} columns={['goal', 'intervention', 'target_date']} />
        </Panel>
        <Panel title="Signatures">
          <Table
            rows={plan.signatures}
            columns={[{ field: 'signature_type', label: 'Party' }, 'signer_name', 'signed_at', 'recorded_by']}
            empty="Not signed yet"
          />
        </Panel>
        <Panel title="Reviews">
          <Table
            rows={plan.reviews}
            columns={['reviewed_at', 'reviewed_by', { field: 'summary', isWide: true }]}
            empty="Not reviewed yet"
          />
        </Panel>
      </>
    )}
  </DetailPage>
);

export const SafetyPlan = () => (
  <DetailPage
    of="GET /cl/safety-plans/{id}"
    title={(plan, nameOf) => nameOf('chart_id', plan.chart_id)}
    facts={[patient, author, 'activated_at', 'shared_at', ...steps.map((field) => ({ field, isWide: true }))]}
    actions={(plan) =>
      plan.status === 'active' && (
        <>
          <Action of="POST /cl/safety-plans/{id}/retire" label="Retire" record={plan} {...confirming} />
          <Action
            of="POST /cl/safety-plans/{id}/share"
            label="Record sharing"
            size="md"
            record={plan}
            fields={{
              consent_id: {
                picker: 'part2_consent_id',
                query: { chart_id: plan.chart_id, recipient_type: 'outside' },
                isHidden: !plan.is_protected,
              },
            }}
          />
          <Action of="POST /cl/safety-plans/{id}/activate" label="Activate" record={plan} isPrimary {...confirming}>
            This books follow-ups after 24, 48 and 72 hours, and opens an incident.
          </Action>
        </>
      )
    }
  >
    {(plan) => <Part2Notice notice={plan.notice} />}
  </DetailPage>
);
