import { addMinutes, aggregate, type Decision, type EventOf, internal, refuse } from '@hearth/platform';

export const CODE_MINUTES = 15;
const MAX_CODES_PER_HOUR = 5;
const MAX_GUESSES = 5;

interface Settings {
  /** In the form's public address. */
  readonly token: string;
  /** Never shown. It keeps an address or a code from being found by trying what is stored of it. */
  readonly salt: string;
  readonly isActive: boolean;
  readonly maxPerHour: number;
}

export const portalSet = internal('fw_portal_set').of<Settings>();
export const codeCounted = internal('fw_portal_code_counted').of<object>();

const lastHour = (times: readonly string[], now: string) => times.filter((at) => at > addMinutes(now, -60));

/** A form's door to the public, under the form's id. */
export const portal = aggregate<Settings & { readonly codesAt: readonly string[] }>('portal', {
  notFound: 'FORM_NOT_FOUND',
})
  .startsWith(portalSet, ({ data }, state) => ({ codesAt: [], ...state, ...data }))
  .on(codeCounted, (state, { recordedAt }) => ({
    ...state,
    codesAt: [...lastHour(state.codesAt, recordedAt), recordedAt],
  }));

/** Every submission needs a code, so this limits both them and the mail that strangers can have us send. */
export const countCode = (
  { codesAt, maxPerHour }: Settings & { codesAt: readonly string[] },
  _: undefined,
  now: string,
) => (lastHour(codesAt, now).length < maxPerHour ? [codeCounted({})] : refuse('PORTAL_BUSY'));

/** The codes sent to one address for one form. Neither the address nor a code is stored. */
export interface Verification {
  readonly sentAt: readonly string[];
  /** Missing once it has been used. */
  readonly digest?: string;
  readonly guesses: number;
}

export const codeSent = internal('fw_portal_code_sent').of<{ digest: string }>();
export const codeMissed = internal('fw_portal_code_missed').of<object>();
export const codeUsed = internal('fw_portal_code_used').of<object>();

export const verification = aggregate<Verification>('verification', { notFound: 'INVALID_FORM_CODE' })
  .startsWith(codeSent, ({ data, recordedAt }, state) => ({
    ...data,
    sentAt: [...lastHour(state?.sentAt ?? [], recordedAt), recordedAt],
    guesses: 0,
  }))
  .on(codeMissed, (state) => ({ ...state, guesses: state.guesses + 1 }))
  .on(codeUsed, (state) => ({ ...state, digest: undefined }));

type Event = EventOf<typeof verification>;

export const sendCode = (state: Verification | undefined, digest: string, now: string): Decision<Event> =>
  lastHour(state?.sentAt ?? [], now).length < MAX_CODES_PER_HOUR ? [codeSent({ digest })] : refuse('PORTAL_BUSY');

/** A wrong guess is an event and not a refusal, as it must be counted. */
export function tryCode({ sentAt, digest, guesses }: Verification, given: string, now: string): Decision<Event> {
  const isLive = digest !== undefined && guesses < MAX_GUESSES && now < addMinutes(sentAt.at(-1) ?? now, CODE_MINUTES);
  if (!isLive) return refuse('INVALID_FORM_CODE', { field: 'code' });
  return [given === digest ? codeUsed({}) : codeMissed({})];
}
