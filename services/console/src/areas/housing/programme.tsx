import {
  Action,
  formatDate,
  ListPage,
  Loaded,
  Name,
  Panel,
  Stats,
  Table,
  useApi,
  useToday,
} from '../../blocks/index.ts';
import { ofStay } from './of-stay.ts';

export const Chores = () => (
  <ListPage
    of="GET /rh/chores"
    columns={[
      { field: 'title', label: 'Chore' },
      'resident_profile_id',
      'status',
      'due_date',
      { field: 'repeats_weekly', label: 'Weekly' },
    ]}
    filters={['status', 'residence_id']}
    rowActions={({ chore_id: id, status }) => (
      <>
        {(status === 'assigned' || status === 'missed') && (
          <Action of="POST /rh/chores/{id}/finish" label="Mark done" path={{ id }} only={[]} size="md" />
        )}
        {status === 'assigned' && (
          <Action of="POST /rh/chores/{id}/cancel" label="Call off" path={{ id }} only={[]} size="md" />
        )}
      </>
    )}
    actions={
      <Action of="POST /rh/chores" label="Assign chore" isPrimary initial={{ due_date: useToday() }} fields={ofStay} />
    }
  />
);

export const Meetings = () => (
  <ListPage
    of="GET /rh/meetings"
    columns={[
      'resident_profile_id',
      { field: 'meeting_date', label: 'Date' },
      'start_time',
      'kind',
      'name',
      'is_verified',
    ]}
    filters={['residence_id']}
    actions={
      <Action
        of="POST /rh/meetings"
        label="Record attendance"
        isPrimary
        initial={{ meeting_date: useToday() }}
        fields={{ ...ofStay, start_time: { help: 'Such as 19:00' } }}
      />
    }
  />
);

export const Phases = () => (
  <ListPage
    of="GET /rh/phases"
    description="The programme that all residences share."
    columns={['name', 'position', 'minimum_days', 'meetings_per_week']}
    rowActions={(phase) => (
      <Action of="PATCH /rh/phases/{id}" label="Edit" path={{ id: phase.phase_id }} record={phase} />
    )}
    actions={<Action of="POST /rh/phases" label="Add phase" isPrimary />}
  />
);

export function Progress({ id }: { id: string }) {
  const today = useToday();
  return (
    <Loaded query={useApi('GET /rh/episodes/{id}/progress', { path: { id } })}>
      {({
        steps,
        phase_id,
        eligible_on,
        meetings_required = 0,
        meetings_in_last_7_days: meetings,
        chores_missed_in_last_30_days: missed,
      }) => (
        <>
          <Stats
            items={[
              {
                label: 'Phase',
                value: phase_id ? <Name of="phase_id" id={phase_id} /> : 'Not begun',
                note: eligible_on && `May advance from ${formatDate(eligible_on)}`,
              },
              {
                label: 'Meetings in 7 days',
                value: meetings,
                note: `${meetings_required} required`,
                tone: meetings < meetings_required ? 'warn' : undefined,
              },
              { label: 'Chores missed in 30 days', value: missed, tone: missed > 0 ? 'warn' : undefined },
            ]}
          />
          <Panel
            title="Phases"
            isFlush
            actions={
              <Action of="POST /rh/episodes/{id}/advance-phase" label="Advance" initial={{ entered_on: today }} />
            }
          >
            <Table rows={steps} columns={['phase_id', 'entered_on', 'early_reason']} empty="No phase yet" />
          </Panel>
        </>
      )}
    </Loaded>
  );
}
