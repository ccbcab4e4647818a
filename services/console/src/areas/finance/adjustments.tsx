import { Action, type Column, List, ListPage, type RowOf } from '../../blocks/index.ts';
import { active, bankAccount, revenueAccount } from './choices.ts';

const columns: Column<RowOf<'GET /fa/adjustments'>>[] = [
  { field: 'adjustment_date', label: 'Date' },
  'kind',
  { field: 'reason', isWide: true },
  'amount',
];

function Adjust({ episodeId }: { episodeId?: string }) {
  const fixed = episodeId ? { episode_id: episodeId } : {};
  const fields = { episode_id: { label: 'Stay', isWide: true } };
  return (
    <>
      <Action
        of="POST /fa/credits"
        label="Give credit"
        fixed={fixed}
        fields={{ ...fields, revenue_account_id: revenueAccount }}
      />
      <Action
        of="POST /fa/payer-shares"
        label="Bill third party"
        fixed={fixed}
        fields={{ ...fields, payer_id: active, reason: { help: 'Printed on their invoice' } }}
      />
      <Action of="POST /fa/refunds" label="Refund" fixed={fixed} fields={{ ...fields, bank_account_id: bankAccount }} />
      <Action of="POST /fa/write-offs" label="Write off" isDanger fixed={fixed} fields={fields} />
    </>
  );
}

export const Adjustments = () => (
  <ListPage
    of="GET /fa/adjustments"
    columns={[{ field: 'episode_id', label: 'Stay', isWide: true }, ...columns]}
    filters={['kind']}
    actions={<Adjust />}
  />
);

export const AdjustmentsOf = ({ episodeId }: { episodeId: string }) => (
  <List
    of="GET /fa/adjustments"
    title="Adjustments"
    query={{ episode_id: episodeId }}
    columns={columns}
    actions={<Adjust episodeId={episodeId} />}
    empty="None"
  />
);
