import { Action, type Column, DetailPage, formatDate, List, ListPage, type RowOf } from '../../blocks/index.ts';

type Row = RowOf<'GET /pm/charges'>;

const link = ({ charge_id }: Row) => `/pm/charges/${charge_id}`;
const code = { field: 'procedure_code', label: 'Code' } as const;
const columns: Column<Row>[] = [
  'service_date',
  'patient_id',
  code,
  'units',
  'amount',
  'payer_id',
  'hold_reason',
  'status',
];

const Approve = (charge: Row) =>
  charge.status === 'pending' && (
    <Action
      of="POST /pm/charges/{id}/approve"
      label="Approve"
      path={{ id: charge.charge_id }}
      record={charge}
      size="md"
    />
  );

export const Charges = () => (
  <ListPage
    of="GET /pm/charges"
    columns={columns}
    filters={['status', 'hold_reason', 'payer_id']}
    link={link}
    rowActions={Approve}
    actions={<Action of="POST /pm/charges" label="Enter charge" isPrimary goTo={link} />}
  />
);

export const ChargesOf = (query: { patient_id?: string; encounter_id?: string }) => (
  <List
    of="GET /pm/charges"
    query={query}
    columns={columns}
    link={link}
    rowActions={Approve}
    empty="No charges. One is made when a note is signed."
  />
);

export const Charge = () => (
  <DetailPage
    of="GET /pm/charges/{id}"
    title={({ procedure_code, service_date }) => `${procedure_code} on ${formatDate(service_date)}`}
    facts={[
      'patient_id',
      'provider_id',
      'source',
      'encounter_id',
      'duration_minutes',
      { label: 'Modifiers', value: ({ modifiers }) => modifiers.join(', ') },
      'place_of_service',
      'revenue_code',
      'units',
      'amount',
      'payer_id',
      'authorization_id',
      'hold_reason',
      'claim_id',
    ]}
    actions={(charge) =>
      !['billed', 'void'].includes(charge.status) && (
        <>
          <Action of="POST /pm/charges/{id}/void" label="Void" record={charge} size="md" isDanger />
          <Action of="POST /pm/charges/{id}/correct" label="Correct" record={charge} />
          <Approve {...charge} />
        </>
      )
    }
  />
);

export const Stays = () => (
  <ListPage
    of="GET /pm/stays"
    columns={[
      'patient_id',
      'admission_date',
      'discharge_date',
      'is_urgent',
      'days_charged',
      'days_held',
      { field: 'assessment_completed_at', label: 'Assessed' },
      { field: 'loc_determined_at', label: 'Level of care set' },
    ]}
    empty="No one has been admitted to residential treatment"
  />
);
