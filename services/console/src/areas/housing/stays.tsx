import {
  Action,
  type Column,
  DetailPage,
  Facts,
  List,
  ListPage,
  type Output,
  Panel,
  useToday,
} from '../../blocks/index.ts';
import { TakePayment } from '../finance/payments.tsx';
import { Statement } from '../finance/statement.tsx';
import { Admit } from './admit.tsx';
import { Progress } from './programme.tsx';
import { ReportEvent } from './significant-events.tsx';
import { AgreementsAndCharges, StayChanges } from './stay-changes.tsx';

type Episode = Output<'GET /rh/episodes/{id}'>;

const link = (stay: Episode) => `/rh/episodes/${stay.episode_id}`;

const columns: Column<Episode>[] = [
  'resident_profile_id',
  'bed_id',
  'status',
  { field: 'admission_date', label: 'Admitted' },
  { field: 'discharge_date', label: 'Discharged' },
  { field: 'payment_terms.amount', label: 'Rent' },
  { field: 'payment_terms.frequency', label: 'Billed' },
];

export const Stays = () => (
  <ListPage
    of="GET /rh/episodes"
    columns={columns}
    filters={['status', 'residence_id']}
    link={link}
    actions={<Admit isPrimary />}
  />
);

export const StaysOf = (query: { resident_profile_id?: string; bed_id?: string }) => (
  <List of="GET /rh/episodes" title="Stays" query={query} columns={columns} link={link} empty="No stays yet" />
);

const Discharge = ({ stay }: { stay: Episode }) => (
  <Action
    of="POST /rh/episodes/{id}/discharge"
    label="Discharge"
    done="Discharged"
    record={stay}
    initial={{ discharge_date: useToday() }}
    fields={{ discharge_date: { help: 'The first day that is free and not charged' } }}
  />
);

export const Stay = () => (
  <DetailPage
    of="GET /rh/episodes/{id}"
    title={(stay, nameOf) => nameOf('resident_profile_id', stay.resident_profile_id)}
    facts={[
      'resident_profile_id',
      'residence_id',
      'bed_id',
      'admission_date',
      'discharge_date',
      'discharge_type',
      'exit_destination',
      { field: 'previous_episode_id', label: 'Previous stay' },
    ]}
    actions={(stay) => (
      <>
        <ReportEvent episode_id={stay.episode_id} />
        <StayChanges stay={stay} />
        {stay.status === 'admitted' && <Discharge stay={stay} />}
        <TakePayment episodeId={stay.episode_id} />
      </>
    )}
    tabs={(stay) => [
      { label: 'Statement', permission: 'fa.balances.view', content: <Statement episodeId={stay.episode_id} /> },
      { label: 'Agreements', permission: 'rh.agreements.view', content: <AgreementsAndCharges stay={stay} /> },
      { label: 'Progress', permission: 'rh.progress.read', content: <Progress id={stay.episode_id} /> },
    ]}
  >
    {(stay) => (
      <Panel title="Rent">
        <Facts
          record={stay}
          facts={[
            'payment_terms.amount',
            'payment_terms.frequency',
            'payment_terms.start_date',
            'payment_terms.due_day_of_month',
            'payment_terms.payment_methods',
            'last_payment_date',
            'last_payment_amount',
          ]}
        />
      </Panel>
    )}
  </DetailPage>
);
