import { Action, DetailPage, ListPage, type RowOf } from '../../blocks/index.ts';
import { Admit } from './admit.tsx';

function Answers({ entry }: { entry: RowOf<'GET /rh/waitlist-entries'> }) {
  const { waitlist_entry_id: id, status, offered_bed_id, resident_profile_id } = entry;
  return (
    <>
      {(status === 'waiting' || status === 'offered') && (
        <Action
          of="POST /rh/waitlist-entries/{id}/withdraw"
          label="Withdraw"
          path={{ id }}
          only={[]}
          isDanger
          size="md"
        />
      )}
      {status === 'offered' && (
        <>
          <Action of="POST /rh/waitlist-entries/{id}/decline" label="Decline bed" path={{ id }} only={[]} size="md" />
          <Admit bedId={offered_bed_id} residentId={resident_profile_id} isHeld isPrimary />
        </>
      )}
    </>
  );
}

export const Waitlist = () => (
  <ListPage
    of="GET /rh/waitlist-entries"
    description="A free bed is held for the first person that it suits: the urgent first, then by time waited."
    columns={[
      { field: 'resident_name', label: 'Name' },
      'status',
      'is_urgent',
      'joined_at',
      'site_id',
      'offered_bed_id',
      { field: 'offer_expires_at', label: 'Held until' },
    ]}
    filters={['status']}
    link={(entry) => `/rh/waitlist-entries/${entry.waitlist_entry_id}`}
    empty="Nobody is waiting"
    actions={
      <Action
        of="POST /rh/waitlist-entries"
        label="Add to waitlist"
        isPrimary
        fields={{ resident_profile_id: { where: { current_episode_id: undefined } } }}
      />
    }
  />
);

export const Entry = () => (
  <DetailPage
    of="GET /rh/waitlist-entries/{id}"
    title={(entry) => entry.resident_name ?? 'Name withheld'}
    facts={[
      'resident_profile_id',
      'is_urgent',
      'joined_at',
      'site_id',
      'residence_id',
      'offered_bed_id',
      { field: 'offer_expires_at', label: 'Held until' },
      { field: 'episode_id', label: 'Stay' },
      { field: 'note', isWide: true },
    ]}
    actions={(entry) => <Answers entry={entry} />}
  />
);
