import {
  Action,
  DetailPage,
  Facts,
  formatDate,
  formatMoney,
  ListPage,
  Panel,
  ReportPage,
  Table,
} from '../../blocks/index.ts';
import { oneLine } from './address.ts';

const link = ({ payer_id }: { payer_id: string }) => `/pm/payers/${payer_id}`;

const fields = {
  payer_identifier: { label: 'Payer ID', help: 'As the clearinghouse knows it.' },
  unit_rounding_minutes: { help: 'Added to the minutes before they are counted in units of 15.' },
  exempt_days: { help: 'The first days of an urgent admission, which need no authorization.' },
};

export const Payers = () => (
  <ListPage
    of="GET /pm/payers"
    columns={['name', 'kind', { field: 'payer_identifier', label: 'Payer ID' }, 'clearinghouse_id']}
    link={link}
    actions={
      <Action
        of="POST /pm/payers"
        label="Add payer"
        isPrimary
        only={['name', 'kind', 'payer_identifier', 'clearinghouse_id']}
        fields={fields}
        goTo={link}
      />
    }
  />
);

export const Payer = () => (
  <DetailPage
    of="GET /pm/payers/{id}"
    title={(payer) => payer.name}
    facts={[
      'kind',
      { field: 'payer_identifier', label: 'Payer ID' },
      'clearinghouse_id',
      'authorization_required_for',
      'filing_days',
      'unit_rounding_minutes',
      {
        label: 'Telehealth modifiers',
        value: (payer) => payer.telehealth_modifiers?.join(', ') || "The jurisdiction's",
      },
      'per_diem_code',
      'exempt_days',
      'allows_collections',
    ]}
    actions={(payer) => <Action of="PATCH /pm/payers/{id}" label="Edit" record={payer} fields={fields} />}
  >
    {({ time_rules = [] }) => (
      <Panel title="Time rules" isFlush>
        <Table
          rows={time_rules}
          columns={['procedure_code', { field: 'min_minutes', label: 'From minutes' }]}
          empty="Codes are billed as documented"
        />
      </Panel>
    )}
  </DetailPage>
);

export const Fees = () => (
  <ListPage
    of="GET /pm/fees"
    columns={[
      'procedure_code',
      'payer_id',
      'billed_per',
      'service_type',
      'revenue_code',
      {
        label: 'Rates',
        value: ({ rates }) =>
          rates
            .map(({ amount, effective_date }) => `${formatMoney(amount)} from ${formatDate(effective_date)}`)
            .join('; '),
      },
    ]}
    filters={['payer_id']}
    actions={
      <Action
        of="POST /pm/fees"
        label="Set fee"
        isPrimary
        fields={{ payer_id: { help: 'Leave it empty for the standard fee.' } }}
      />
    }
  />
);

export const Profile = () => (
  <ReportPage of="GET /pm/billing-profile">
    {(profile) => (
      <Panel
        title="As payers know the practice"
        actions={
          <Action
            of="PUT /pm/billing-profile"
            label="Edit"
            record={profile}
            fields={{ npi: { label: 'NPI' }, tax_id: { label: 'EIN' } }}
          />
        }
      >
        <Facts
          record={profile}
          facts={[
            'name',
            { field: 'npi', label: 'NPI' },
            { field: 'tax_id', label: 'EIN' },
            'taxonomy_code',
            'phone',
            { label: 'Address', value: ({ address }) => address && oneLine(address) },
            { field: 'attending_provider_id', picker: 'provider_id' },
          ]}
        />
      </Panel>
    )}
  </ReportPage>
);
