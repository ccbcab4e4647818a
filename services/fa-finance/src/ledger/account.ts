import { aggregate, type Decision, derivedId, type EventOf, internal, refuse, type Work } from '@hearth/platform';
import { type AccountDetails, type AccountType, isStandardNumber } from './chart.ts';

export interface LedgerAccount extends AccountDetails {
  readonly account_id: string;
  readonly is_active: boolean;
}

type Changes = Partial<Pick<LedgerAccount, 'name' | 'is_active'>>;

export const accountOpened = internal('fa_ledger_account_opened').of<AccountDetails>();
export const accountChanged = internal('fa_ledger_account_changed').of<Changes>();

export const ledgerAccount = aggregate<LedgerAccount>('ledger_account', { notFound: 'LEDGER_ACCOUNT_NOT_FOUND' })
  .startsWith(accountOpened, ({ streamId, data }) => ({ account_id: streamId, ...data, is_active: true }))
  .on(accountChanged, (state, { data }) => ({ ...state, ...data }));

type AccountDecision = Decision<EventOf<typeof ledgerAccount>>;

/** The id follows from the number, so no two accounts can share one. */
export const accountIdOf = (organizationId: string, number: string) => derivedId(organizationId, 'account', number);

export function openAccount(existing: LedgerAccount | undefined, details: AccountDetails): AccountDecision {
  if (existing || isStandardNumber(details.account_number)) return refuse('ACCOUNT_NUMBER_TAKEN');
  return [accountOpened(details)];
}

export function changeAccount(
  { account_number }: LedgerAccount,
  { changes, isInRule }: { changes: Changes; isInRule: boolean },
): AccountDecision {
  if (changes.is_active === false && (isInRule || isStandardNumber(account_number))) return refuse('ACCOUNT_IN_USE');
  return [accountChanged(changes)];
}

/** An account that a user has chosen to post to. */
export async function chosenAccount({ load }: Work, field: string, id: string, types?: readonly AccountType[]) {
  const account = await load(ledgerAccount, id);
  if (!account.is_active || account.is_control || (types && !types.includes(account.type)))
    throw refuse('ACCOUNT_NOT_ALLOWED', { field, account_id: id, ...(types && { types }) });
  return account;
}
