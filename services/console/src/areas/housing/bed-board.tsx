import './bed-board.css';
import { Group, Text } from '@mantine/core';
import { Link } from 'react-router';
import {
  Empty,
  formatDate,
  formatInstant,
  humanize,
  Notice,
  Panel,
  ReportPage,
  type RowOf,
  Stats,
  Status,
} from '../../blocks/index.ts';
import { ActionSize } from '../../blocks/operation-button.tsx';
import { Admit } from './admit.tsx';
import { AddResident } from './residents.tsx';

type Residence = RowOf<'GET /rh/bed-board'>;

const BedCard = ({ bed }: { bed: Residence['beds'][number] }) => (
  <li className="bed" data-status={bed.status}>
    <Group justify="space-between" w="100%" gap={4}>
      <Text size="sm" fw={600} c="dimmed">
        {bed.label}
      </Text>
      <Status value={bed.status} />
    </Group>
    {bed.episode_id ? (
      <>
        <Link className="bed-resident" to={`/rh/episodes/${bed.episode_id}`}>
          {bed.resident_name ?? 'Name withheld'}
        </Link>
        <Text size="xs" c="dimmed">
          {bed.admission_date && `${bed.status === 'reserved' ? 'Arrives' : 'Since'} ${formatDate(bed.admission_date)}`}
          {bed.discharge_date && `, leaves ${formatDate(bed.discharge_date)}`}
        </Text>
        {bed.payment_status === 'past_due' && <Status value="past_due" />}
      </>
    ) : bed.status === 'available' ? (
      <ActionSize value="panel">
        <Admit bedId={bed.bed_id} />
      </ActionSize>
    ) : (
      <Link className="bed-resident" to={`/rh/beds/${bed.bed_id}`}>
        {bed.held_until_at ? `Until ${formatInstant(bed.held_until_at)}` : humanize(bed.out_of_service_reason ?? '')}
      </Link>
    )}
  </li>
);

function Totals({ residences }: { residences: readonly Residence[] }) {
  const sum = (count: 'total_beds' | 'occupied' | 'reserved' | 'available' | 'out_of_service') =>
    residences.reduce((total, each) => total + each[count], 0);
  return (
    <Stats
      items={[
        {
          label: 'Occupancy',
          value: `${Math.round((100 * sum('occupied')) / (sum('total_beds') - sum('out_of_service') || 1))}%`,
        },
        { label: 'Occupied', value: sum('occupied') },
        { label: 'Reserved', value: sum('reserved') },
        { label: 'Available', value: sum('available') },
      ]}
    />
  );
}

export const BedBoard = () => (
  <ReportPage
    of="GET /rh/bed-board"
    query={{ page_size: 100 }}
    filters={['site_id', 'residence_id']}
    actions={
      <>
        <AddResident />
        <Admit isPrimary />
      </>
    }
  >
    {({ residences, total_count }) =>
      residences.length === 0 ? (
        <Empty title="No residences yet" action={<Link to="/rh/residences">Add a residence and its beds</Link>} />
      ) : (
        <>
          {total_count > residences.length && (
            <Notice>
              These are the first {residences.length} of {total_count} residences. Choose a site to see others.
            </Notice>
          )}
          <Totals residences={residences} />
          {residences.map(({ residence_id, name, beds, occupied, total_beds }) => (
            <Panel
              key={residence_id}
              title={name}
              actions={
                <Text size="sm" c="dimmed">
                  {occupied} of {total_beds} occupied
                </Text>
              }
            >
              <ul className="beds">
                {beds.map((bed) => (
                  <BedCard key={bed.bed_id} bed={bed} />
                ))}
              </ul>
            </Panel>
          ))}
        </>
      )
    }
  </ReportPage>
);
