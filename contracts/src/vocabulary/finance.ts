export const paymentMethods = ['cash', 'check', 'card', 'ach', 'other'] as const;
export type PaymentMethod = (typeof paymentMethods)[number];

export const paymentStatuses = ['current', 'past_due', 'paid_in_full'] as const;
export type PaymentStatus = (typeof paymentStatuses)[number];

export const journalSources = [
  'manual',
  'accounts_payable',
  'payroll',
  'accounts_receivable',
  'bank_import',
  'expenses',
  'fixed_assets',
  'revenue',
  'donations',
  'grants',
  'allocation',
  'treasury',
  'intercompany',
] as const;
export type JournalSource = (typeof journalSources)[number];

export const restrictions = ['unrestricted', 'temporarily_restricted', 'permanently_restricted'] as const;
export type Restriction = (typeof restrictions)[number];

export const vendorPaymentMethods = ['check', 'ach', 'wire', 'card'] as const;
export type VendorPaymentMethod = (typeof vendorPaymentMethods)[number];

export const disposalMethods = ['sale', 'scrap', 'donation', 'loss'] as const;

/** What banks call the columns of a statement. The first name that a file has is used, so a posting date wins over others. */
export const bankColumns = {
  transaction_date: ['posting date', 'posted date', 'post date', 'date', 'transaction date', 'booking date'],
  description: ['description', 'payee', 'name', 'details', 'narrative', 'memo'],
  amount: ['amount', 'transaction amount'],
  debit: ['debit', 'debits', 'debit amount', 'withdrawal', 'withdrawals', 'money out'],
  credit: ['credit', 'credits', 'credit amount', 'deposit', 'deposits', 'money in'],
} as const;

/**
 * A statement's line as one amount, with money in above zero. Some banks write a debit with a minus sign and some
 * without, so its column alone says which way it goes. Nothing, if the line does not say.
 */
export function signedCents(amount?: number, debit?: number, credit?: number): number | undefined {
  if (amount !== undefined || (debit === undefined && credit === undefined)) return amount;
  const [paid, received] = [Math.abs(debit ?? 0), credit ?? 0];
  return received < 0 || (paid !== 0 && received !== 0) ? undefined : received - paid;
}
