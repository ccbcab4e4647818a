import { Action, DetailPage, ListPage, type RowOf } from '../../blocks/index.ts';
import { ofStay } from './of-stay.ts';

const SignIn = ({ sign_out_id: id, returned_at }: RowOf<'GET /rh/sign-outs'>) =>
  !returned_at && (
    <Action of="POST /rh/sign-outs/{id}/sign-in" label="Sign in" done="Signed in" path={{ id }} only={[]} size="md" />
  );

const times = [
  { field: 'left_at', label: 'Left' },
  { field: 'due_back_at', label: 'Due back' },
  'returned_at',
] as const;

export const SignOuts = () => (
  <ListPage
    of="GET /rh/sign-outs"
    columns={['resident_profile_id', 'status', 'destination', ...times]}
    filters={['status', 'residence_id']}
    everyMs={30_000}
    link={(out) => `/rh/sign-outs/${out.sign_out_id}`}
    rowActions={(out) => <SignIn {...out} />}
    actions={
      <Action
        of="POST /rh/sign-outs"
        label="Sign a resident out"
        submit="Sign out"
        isPrimary
        fields={({ episode_id }) => ({
          ...ofStay,
          due_back_at: { label: 'Due back', help: 'By default, at the curfew or when the pass ends' },
          pass_id: { query: { status: 'approved', episode_id } },
        })}
      />
    }
  />
);

export const SignOut = () => (
  <DetailPage
    of="GET /rh/sign-outs/{id}"
    title={(out, nameOf) => nameOf('resident_profile_id', out.resident_profile_id)}
    facts={['resident_profile_id', 'residence_id', 'destination', ...times, 'pass_id']}
    actions={(out) => <SignIn {...out} />}
  />
);

export const Passes = () => (
  <ListPage
    of="GET /rh/passes"
    columns={[
      'resident_profile_id',
      'status',
      'destination',
      { field: 'leaves_at', label: 'Leaves' },
      { field: 'returns_at', label: 'Returns' },
    ]}
    filters={['status', 'residence_id']}
    rowActions={({ pass_id: id, status }) =>
      (status === 'pending' || status === 'approved') && (
        <Action of="POST /rh/passes/{id}/decide" label="Decide" path={{ id }} size="md" />
      )
    }
    actions={<Action of="POST /rh/passes" label="Request pass" isPrimary fields={ofStay} />}
  />
);
