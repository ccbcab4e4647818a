import { Action, List, type Output, useCan, useToday } from '../../blocks/index.ts';

type Props = { readonly stay: Output<'GET /rh/episodes/{id}'> };

export function StayChanges({ stay }: Props) {
  const today = useToday();
  return (
    <>
      <Action
        of="POST /rh/episodes/{id}/correct"
        label="Correct dates"
        done="Corrected. Billing will follow."
        record={stay}
        initial={{ admission_date: stay.admission_date, discharge_date: stay.discharge_date }}
        fields={{
          discharge_date: { isHidden: !stay.discharge_date },
          rent_start_date: { help: 'By default, rent that began with the stay moves with it' },
        }}
      />
      {stay.status === 'admitted' && (
        <Action
          of="POST /rh/episodes/{id}/transfer"
          label="Transfer"
          done="Transferred"
          record={stay}
          initial={{ transfer_date: today }}
          fields={{
            bed_id: { label: 'New bed', where: { status: 'available' } },
            rent_amount: { label: 'New rent', help: 'Only if it changes' },
          }}
        />
      )}
    </>
  );
}

export function AgreementsAndCharges({ stay }: Props) {
  const [today, can, { episode_id }] = [useToday(), useCan(), stay];
  return (
    <>
      <List
        of="GET /rh/agreements"
        title="Agreements"
        query={{ episode_id }}
        columns={[
          { field: 'effective_date', label: 'From' },
          { field: 'superseded_on', label: 'Until' },
          'frequency',
          'signed_on',
          'amount',
        ]}
        rowActions={({ agreement_id: id, signed_on }) =>
          !signed_on && (
            <Action
              of="POST /rh/agreements/{id}/sign"
              label="Record signing"
              path={{ id }}
              initial={{ signed_on: today }}
              size="md"
            />
          )
        }
        actions={
          <Action
            of="POST /rh/episodes/{id}/change-rent"
            label="Change rent"
            record={stay}
            initial={{ effective_date: today }}
            size="md"
          />
        }
      />
      {can('rh.charges.view') && (
        <List
          of="GET /rh/charges"
          title="One-off charges"
          query={{ episode_id }}
          columns={[{ field: 'charge_date', label: 'Date' }, 'category', 'description', 'amount']}
          empty="No charges"
          actions={
            <Action
              of="POST /rh/charges"
              label="Add charge"
              fixed={{ episode_id }}
              only={['category', 'amount', 'charge_date', 'description']}
              initial={{ charge_date: today }}
            />
          }
        />
      )}
    </>
  );
}
