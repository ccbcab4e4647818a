import { Action, useToday } from '../../blocks/index.ts';

interface Props {
  readonly bedId?: string;
  readonly residentId?: string;
  /** The bed is being held for this resident. */
  readonly isHeld?: boolean;
  readonly isPrimary?: boolean;
}

export function Admit({ bedId, residentId, isHeld, isPrimary }: Props) {
  const today = useToday();
  return (
    <Action
      of="POST /rh/episodes"
      label="Admit"
      title="Admit a resident"
      done="Admitted"
      isPrimary={isPrimary}
      only={['resident_profile_id', 'bed_id', 'admission_date', 'urgency', 'payment_terms']}
      initial={{
        bed_id: bedId,
        resident_profile_id: residentId,
        admission_date: today,
        payment_terms: { frequency: 'monthly', start_date: today },
      }}
      fields={({ payment_terms }) => ({
        resident_profile_id: { where: { current_episode_id: undefined } },
        bed_id: { where: isHeld ? { bed_id: bedId } : { status: 'available' } },
        payment_terms: { label: 'Rent' },
        'payment_terms.due_day_of_month': { isHidden: payment_terms?.frequency !== 'monthly', help: '' },
        'payment_terms.grace_period_days': { label: 'Days of grace' },
      })}
      goTo={(stay) => `/rh/episodes/${stay.episode_id}`}
    />
  );
}
