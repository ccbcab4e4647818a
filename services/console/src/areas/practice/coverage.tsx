import { Action, DetailPage, humanize, List, ListPage, Panel, Table } from '../../blocks/index.ts';

const member = { member_id: { label: 'Member ID' }, 'subscriber.relationship': { label: 'The patient is their' } };

export const CoverageOf = ({ patient_id }: { patient_id: string }) => (
  <List
    of="GET /pm/coverages"
    query={{ patient_id }}
    columns={['payer_id', 'rank', { field: 'member_id', label: 'Member ID' }, 'start_date', 'end_date']}
    empty="No coverage, so charges are held"
    actions={<Action of="POST /pm/coverages" label="Add coverage" fixed={{ patient_id }} fields={member} />}
    rowActions={(coverage) => (
      <>
        <CheckEligibility patient_id={patient_id} payer_id={coverage.payer_id} />
        <Action
          of="PATCH /pm/coverages/{id}"
          label="Edit"
          path={{ id: coverage.coverage_id }}
          record={coverage}
          fields={member}
        />
      </>
    )}
  />
);

const CheckEligibility = (initial: { patient_id?: string; payer_id?: string }) => (
  <Action
    of="POST /pm/eligibility"
    label="Ask the payer"
    size="md"
    initial={initial}
    goTo={({ check_id }) => `/pm/eligibility-checks/${check_id}`}
  />
);

export const Checks = () => (
  <ListPage
    of="GET /pm/eligibility-checks"
    columns={['asked_at', 'patient_id', 'payer_id', 'service_date', 'check_type', 'status']}
    filters={['status']}
    link={({ check_id }) => `/pm/eligibility-checks/${check_id}`}
    actions={
      <>
        <Action of="POST /pm/eligibility-checks" label="Record an answer" size="md" initial={{ eligible: true }} />
        <CheckEligibility />
      </>
    }
  />
);

export const Check = () => (
  <DetailPage
    of="GET /pm/eligibility-checks/{id}"
    title={({ patient_id }, nameOf) => nameOf('patient_id', patient_id)}
    facts={[
      'patient_id',
      'payer_id',
      'service_date',
      'batch_id',
      'answered_at',
      { field: 'answer.plan_name', label: 'Plan' },
      { field: 'answer.start', label: 'Covered from' },
      { field: 'answer.end', label: 'Covered until' },
      { field: 'answer.reject_codes', label: 'Error codes' },
    ]}
  >
    {({ answer }) => (
      <Panel title="Benefits" isFlush>
        <Table
          rows={answer?.benefits ?? []}
          columns={[
            {
              label: 'Kind',
              value: ({ kind, is_remaining }) => `${humanize(kind)}${is_remaining ? ', remaining' : ''}`,
            },
            { label: 'Service types', value: ({ service_types }) => service_types.join(', ') },
            { field: 'amount', as: 'money' },
            'percent',
            'is_in_network',
          ]}
          empty="The payer has named none"
        />
      </Panel>
    )}
  </DetailPage>
);

const link = ({ authorization_id }: { authorization_id: string }) => `/pm/authorizations/${authorization_id}`;
const terms = [
  'payer_id',
  'service_type',
  'effective_date',
  'expiration_date',
  'authorized_units',
  'used_units',
] as const;

export const Authorizations = () => (
  <ListPage
    of="GET /pm/authorizations"
    columns={[
      { field: 'authorization_number', label: 'Number', render: (row) => row.authorization_number ?? 'None yet' },
      'patient_id',
      ...terms,
      'status',
    ]}
    filters={['status', 'service_type', 'payer_id']}
    link={link}
    actions={<Action of="POST /pm/authorizations" label="Add authorization" isPrimary goTo={link} />}
  />
);

export const Authorization = () => (
  <DetailPage
    of="GET /pm/authorizations/{id}"
    title={({ patient_id }, nameOf) => nameOf('patient_id', patient_id)}
    facts={['patient_id', 'authorization_number', ...terms]}
    actions={(each) => (
      <Action of="PATCH /pm/authorizations/{id}" label="Record answer or extension" record={each} isPrimary />
    )}
  />
);
