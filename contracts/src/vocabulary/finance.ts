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
