import { valueAt } from '../../api/schema.ts';
import { Action, formatMoney, ListPage } from '../../blocks/index.ts';
import { useEvents } from './events.tsx';

export function Chains() {
  const { eventField, optionsOf } = useEvents();
  const fields = (values: unknown) => {
    const event = valueAt(values, 'starts_on.event');
    return {
      starts_on: { help: 'Leave this empty for a chain that workflows or people start.' },
      'starts_on.event': eventField('Event', { isRequired: false }),
      'starts_on.source_id_field': { label: 'What is to be approved', options: optionsOf(event, 'uuid') },
      'starts_on.amount_field': { label: 'Its amount', options: optionsOf(event, 'money') },
      'steps.approvers.roles': { picker: 'role' },
      'steps.approvers.user_ids': { label: 'People' },
      'steps.min_amount': { label: 'From amount' },
      'steps.timeout_hours': { label: 'Escalate after hours' },
      'steps.escalate_to.roles': { picker: 'role' },
      'steps.escalate_to.user_ids': { label: 'People' },
    };
  };
  return (
    <ListPage
      of="GET /fw/approval-chains"
      columns={[
        'name',
        {
          label: 'Steps',
          value: ({ steps }) =>
            steps
              .map(({ name, min_amount }) => (min_amount ? `${name} from ${formatMoney(min_amount)}` : name))
              .join(' → '),
        },
        { field: 'starts_on.event', label: 'Starts on', as: 'code' },
        { field: 'is_active', label: 'Active' },
      ]}
      rowActions={(chain) => (
        <Action
          of="PUT /fw/approval-chains/{id}"
          label="Edit"
          size="xl"
          path={{ id: chain.chain_id }}
          record={chain}
          fields={fields}
        />
      )}
      actions={
        <Action
          of="POST /fw/approval-chains"
          label="Add chain"
          size="xl"
          isPrimary
          initial={{ is_active: true }}
          fields={fields}
        />
      }
    />
  );
}
