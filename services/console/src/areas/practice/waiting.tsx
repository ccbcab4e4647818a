import { Action, DetailPage, ListPage } from '../../blocks/index.ts';
import { Book } from './appointments.tsx';

const entryLink = ({ waitlist_entry_id }: { waitlist_entry_id: string }) => `/pm/waitlist-entries/${waitlist_entry_id}`;
const offer = { field: 'offered_at', label: 'Time on offer' } as const;

export const Waitlist = () => (
  <ListPage
    of="GET /pm/waitlist-entries"
    columns={['joined_at', 'patient_id', 'lead_id', 'reason', 'is_urgent', 'due_at', offer, 'status']}
    filters={['status']}
    link={entryLink}
    actions={<Action of="POST /pm/waitlist-entries" label="Add to waitlist" size="md" isPrimary />}
  />
);

export const WaitlistEntry = () => (
  <DetailPage
    of="GET /pm/waitlist-entries/{id}"
    title={({ patient_id, lead_id }, nameOf) =>
      patient_id ? nameOf('patient_id', patient_id) : nameOf('lead_id', lead_id)
    }
    facts={[
      'patient_id',
      'lead_id',
      'reason',
      'is_urgent',
      'provider_id',
      'joined_at',
      'due_at',
      offer,
      'offered_provider_id',
      'appointment_id',
    ]}
    actions={(entry) =>
      ['waiting', 'offered'].includes(entry.status) && (
        <>
          <Action of="POST /pm/waitlist-entries/{id}/close" label="Remove" record={entry} size="md" isDanger />
          {entry.offered_at && (
            <Action of="POST /pm/waitlist-entries/{id}/pass" label="Pass up offer" record={entry} size="md" />
          )}
          <Book
            waitlist_entry_id={entry.waitlist_entry_id}
            patient_id={entry.patient_id}
            provider_id={entry.offered_provider_id ?? entry.provider_id}
            starts_at={entry.offered_at}
          />
        </>
      )
    }
  />
);

const referralLink = ({ referral_id }: { referral_id: string }) => `/pm/referrals/${referral_id}`;

export const Referrals = () => (
  <ListPage
    of="GET /pm/referrals"
    columns={['received_at', 'patient_id', 'direction', 'facility', 'urgency', 'status']}
    filters={['status', 'direction']}
    link={referralLink}
    actions={<Action of="POST /pm/referrals" label="Record referral" isPrimary goTo={referralLink} />}
  />
);

export const Referral = () => (
  <DetailPage
    of="GET /pm/referrals/{id}"
    title={({ patient_id }, nameOf) => nameOf('patient_id', patient_id)}
    facts={[
      'patient_id',
      'direction',
      'facility',
      'urgency',
      'from_level_of_care',
      'to_level_of_care',
      'received_at',
      { field: 'reason', isWide: true },
    ]}
    actions={(referral) =>
      referral.status === 'pending' && (
        <>
          <Action of="POST /pm/referrals/{id}/decline" label="Decline" record={referral} size="md" isDanger />
          <Action of="POST /pm/referrals/{id}/accept" label="Accept" record={referral} size="md" isPrimary />
        </>
      )
    }
  />
);
