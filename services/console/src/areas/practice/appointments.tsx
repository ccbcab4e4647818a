import { Action, type Column, DetailPage, List, ListPage, type RowOf, useToday } from '../../blocks/index.ts';
import { ChargesOf } from './charges.tsx';

type Row = RowOf<'GET /pm/appointments'>;

export const appointmentLink = ({ appointment_id }: Row) => `/pm/appointments/${appointment_id}`;
const encounterLink = ({ encounter_id }: { encounter_id: string }) => `/pm/encounters/${encounter_id}`;

const remote = { field: 'telehealth_modality', label: 'Telehealth' } as const;
export const appointmentColumns: Column<Row>[] = [
  { field: 'starts_at', label: 'Time' },
  'patient_id',
  'provider_id',
  'visit_type',
  remote,
  'status',
];

interface Wish {
  readonly patient_id?: string;
  readonly provider_id?: string;
  readonly starts_at?: string;
  readonly waitlist_entry_id?: string;
}

export const Book = ({ waitlist_entry_id, ...initial }: Wish) => (
  <Action
    of="POST /pm/appointments"
    label="Book"
    title="Book an appointment"
    isPrimary
    initial={{ visit_type: 'therapy', duration_minutes: 50, ...initial }}
    fixed={{ waitlist_entry_id }}
    goTo={appointmentLink}
  />
);

export const Appointments = () => (
  <ListPage
    of="GET /pm/appointments"
    query={{ from: useToday() }}
    columns={appointmentColumns}
    filters={['from', 'to', 'provider_id', 'status']}
    link={appointmentLink}
    actions={<Book />}
  />
);

export const AppointmentsOf = (query: { patient_id: string }) => (
  <List
    of="GET /pm/appointments"
    title="Appointments"
    query={query}
    columns={appointmentColumns}
    link={appointmentLink}
    empty="No appointments"
  />
);

export const Appointment = () => (
  <DetailPage
    of="GET /pm/appointments/{id}"
    title={(visit, nameOf) => nameOf('appointment_id', visit.appointment_id)}
    facts={[
      'patient_id',
      'provider_id',
      'starts_at',
      'ends_at',
      'visit_type',
      remote,
      'site_id',
      'encounter_id',
      { field: 'note', isWide: true },
    ]}
    actions={(visit) =>
      visit.status === 'scheduled' && (
        <>
          <Action of="POST /pm/appointments/{id}/cancel" label="Cancel appointment" record={visit} size="md" isDanger />
          <Action of="POST /pm/appointments/{id}/no-show" label="No-show" record={visit} size="md" />
          <Action of="POST /pm/appointments/{id}/reschedule" label="Reschedule" record={visit} />
          <Action
            of="POST /pm/appointments/{id}/check-in"
            label="Check in"
            record={visit}
            only={visit.telehealth_modality ? ['patient_location', 'platform'] : []}
            size="md"
            isPrimary
            goTo={encounterLink}
          />
        </>
      )
    }
  />
);

export const Encounters = () => (
  <ListPage
    of="GET /pm/encounters"
    columns={['service_date', 'patient_id', 'provider_id', 'visit_type', remote, 'status']}
    filters={['status', 'provider_id']}
    link={encounterLink}
    actions={<Action of="POST /pm/encounters" label="Begin walk-in" isPrimary goTo={encounterLink} />}
  />
);

export const Encounter = () => (
  <DetailPage
    of="GET /pm/encounters/{id}"
    title={(visit, nameOf) => nameOf('encounter_id', visit.encounter_id)}
    facts={[
      'patient_id',
      'provider_id',
      'visit_type',
      'started_at',
      'ended_at',
      remote,
      'patient_location',
      'appointment_id',
    ]}
    actions={(visit) =>
      visit.status === 'in_progress' && (
        <Action
          of="POST /pm/encounters/{id}/complete"
          label="Complete"
          record={visit}
          size="md"
          isPrimary
          fields={{ duration_minutes: { help: 'Leave it empty if the visit ends now.' } }}
        />
      )
    }
    tabs={({ encounter_id }) => [
      { label: 'Charge', permission: 'pm.charges.read', content: <ChargesOf encounter_id={encounter_id} /> },
    ]}
  />
);
