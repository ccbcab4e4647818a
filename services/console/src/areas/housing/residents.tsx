import { Action, DetailPage, ListPage, Status } from '../../blocks/index.ts';
import { Admit } from './admit.tsx';
import { fullName } from './full-name.ts';
import { StaysOf } from './stays.tsx';

export const AddResident = ({ isPrimary }: { isPrimary?: boolean }) => (
  <Action
    of="POST /rh/residents"
    label="Add resident"
    isPrimary={isPrimary}
    goTo={(resident) => `/rh/residents/${resident.resident_profile_id}`}
  />
);

export const Residents = () => (
  <ListPage
    of="GET /rh/residents"
    columns={[
      { label: 'Name', value: fullName },
      'date_of_birth',
      { field: 'email', isWide: true },
      'phone',
      {
        label: 'Stay',
        value: (resident) => (resident.current_episode_id ? 'Admitted' : undefined),
        render: (resident) => resident.current_episode_id && <Status value="admitted" />,
      },
    ]}
    link={(resident) => `/rh/residents/${resident.resident_profile_id}`}
    actions={<AddResident isPrimary />}
  />
);

export const Resident = () => (
  <DetailPage
    of="GET /rh/residents/{id}"
    title={fullName}
    facts={['date_of_birth', 'email', 'phone']}
    actions={(resident) => (
      <>
        <Action of="PATCH /rh/residents/{id}" label="Edit" record={resident} />
        {!resident.current_episode_id && <Admit residentId={resident.resident_profile_id} isPrimary />}
      </>
    )}
  >
    {(resident) => <StaysOf resident_profile_id={resident.resident_profile_id} />}
  </DetailPage>
);
