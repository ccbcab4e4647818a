import type { ReactNode } from 'react';
import { humanize } from '../wording.ts';

export type Tone = 'good' | 'warn' | 'bad' | 'info' | 'neutral';

const words: readonly (readonly [Tone, string])[] = [
  [
    'good',
    'accepted achieved active admitted approved available complete completed compliant converted current delivered deployed done eligible in_service on_track paid paid_in_full passed posted published received remediated resolved settled signed succeeded valid verified',
  ],
  [
    'warn',
    'at_risk awaiting_review bed_offered cancelling due expiring held high in_repair needs_review offered on_hold partial partially_paid past_due paused pending pending_approval reserved retrying returned_late waiting waitlisted warning',
  ],
  [
    'bad',
    'blocked breached critical dead delinquent denied emergency error expired failed missed needs_credentials non_compliant off_track overdue rejected revoked suspended urgent',
  ],
  [
    'info',
    'assigned contacted in_progress in_review invited new occupied open ordered out queued running scheduled screened sent submitted',
  ],
];

const tones = new Map(words.flatMap(([tone, list]) => list.split(' ').map((word) => [word, tone] as const)));

/** A code as a coloured pill. The usual words have a tone already. */
export const Status = ({ value, tone }: { value: string; tone?: Tone }) => (
  <span className="status" data-tone={tone ?? tones.get(value) ?? 'neutral'}>
    {humanize(value)}
  </span>
);

export const Notice = ({ tone = 'info', children }: { tone?: Tone; children: ReactNode }) => (
  <div className="notice" data-tone={tone} role={tone === 'bad' ? 'alert' : 'status'}>
    {children}
  </div>
);
