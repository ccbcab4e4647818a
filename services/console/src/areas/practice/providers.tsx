import { Action, DetailPage, humanize, List, ListPage, Panel, Table } from '../../blocks/index.ts';
import { fullName } from '../housing/full-name.ts';
import { appointmentColumns, appointmentLink, Book } from './appointments.tsx';

const link = ({ provider_id }: { provider_id: string }) => `/pm/providers/${provider_id}`;
const npi = { field: 'npi', label: 'NPI' } as const;
const fields = { npi: { label: 'NPI' } };

export const Providers = () => (
  <ListPage
    of="GET /pm/providers"
    columns={[{ label: 'Name', value: fullName }, npi, 'site_id', 'takes_intakes', 'is_active']}
    link={link}
    actions={<Action of="POST /pm/providers" label="Add provider" isPrimary fields={fields} goTo={link} />}
  />
);

const AskForTimeOff = (initial: { provider_id?: string }) => (
  <Action of="POST /pm/time-off" label="Ask for time off" size="md" initial={initial} />
);

export const Provider = () => (
  <DetailPage
    of="GET /pm/providers/{id}"
    title={fullName}
    facts={[npi, 'taxonomy_code', 'site_id', 'takes_intakes', 'is_active']}
    actions={(provider) => (
      <>
        <AskForTimeOff provider_id={provider.provider_id} />
        <Action of="PATCH /pm/providers/{id}" label="Edit" record={provider} fields={fields} />
      </>
    )}
    tabs={({ provider_id }) => [
      {
        label: 'Free times',
        permission: 'pm.appointments.read',
        content: (
          <List
            of="GET /pm/providers/{id}/availability"
            filters={['date']}
            columns={['starts_at', 'ends_at']}
            rowActions={({ starts_at }) => <Book provider_id={provider_id} starts_at={starts_at} />}
            empty="No free time on this day"
          />
        ),
      },
    ]}
  >
    {({ hours = [] }) => (
      <Panel title="Hours" isFlush>
        <Table
          rows={hours}
          columns={[{ label: 'Day', value: ({ weekday }) => humanize(weekday) }, 'from', 'to']}
          empty="No hours are set"
        />
      </Panel>
    )}
  </DetailPage>
);

const kind = { field: 'time_off_type', label: 'Type' } as const;

export const TimeOffList = () => (
  <ListPage
    of="GET /pm/time-off"
    columns={['start_date', 'end_date', 'provider_id', kind, 'status']}
    filters={['status', 'provider_id']}
    link={({ time_off_id }) => `/pm/time-off/${time_off_id}`}
    actions={<AskForTimeOff />}
  />
);

export const TimeOff = () => (
  <DetailPage
    of="GET /pm/time-off/{id}"
    title={({ provider_id }, nameOf) => nameOf('provider_id', provider_id)}
    facts={['start_date', 'end_date', kind, 'decided_by', { field: 'coverage_provider_id', label: 'Covered by' }]}
    actions={(request) =>
      request.status === 'pending' && (
        <>
          <Action of="POST /pm/time-off/{id}/deny" label="Deny" record={request} size="md" isDanger />
          <Action of="POST /pm/time-off/{id}/approve" label="Approve" record={request} size="md" isPrimary />
        </>
      )
    }
  >
    {() => (
      <List
        of="GET /pm/time-off/{id}/conflicts"
        title="Appointments to move"
        columns={appointmentColumns}
        link={appointmentLink}
        empty="None on those days"
      />
    )}
  </DetailPage>
);
