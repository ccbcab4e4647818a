import type { EventContract, Notice, PayloadOf } from '@hearth/contracts';

type FieldOf<C extends EventContract> = keyof PayloadOf<C> & string;

type NoticeOf<C extends EventContract> = Omit<Notice, 'event' | 'topic'> & {
  /** The event's name, unless it has more than one notice. */
  readonly topic?: string;
  readonly to: { readonly users?: readonly FieldOf<C>[] };
  readonly once?: { readonly per: readonly FieldOf<C>[] };
};

/** Says who is told of an event. List it in the feature's `notices`; pf-foundation does the telling. */
export const notice = <C extends EventContract>({ name }: C, spec: NoticeOf<C>): Notice => ({
  topic: name,
  event: name,
  ...spec,
});
