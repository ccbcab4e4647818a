export const accountTypes = ['asset', 'liability', 'equity', 'revenue', 'expense'] as const;
export type AccountType = (typeof accountTypes)[number];

export const cashCategories = ['operating', 'payroll', 'reserve', 'grant', 'other'] as const;
export type CashCategory = (typeof cashCategories)[number];

export interface AccountDetails {
  readonly account_number: string;
  readonly name: string;
  readonly type: AccountType;
  /** Set on a bank account or a cash box. */
  readonly cash_category?: CashCategory;
  /** Only its subledger posts to a control account, which is why the two always agree. */
  readonly is_control: boolean;
}

const open = (account_number: string, name: string, type: AccountType): AccountDetails => ({
  account_number,
  name,
  type,
  is_control: false,
});
const control = (...details: Parameters<typeof open>): AccountDetails => ({ ...open(...details), is_control: true });

const standard = {
  cash: { ...open('1000', 'Cash', 'asset'), cash_category: 'operating' },
  resident_receivables: control('1100', 'Resident receivables', 'asset'),
  payer_receivables: control('1110', 'Payer receivables', 'asset'),
  grants_receivable: control('1120', 'Grants receivable', 'asset'),
  claims_receivable: control('1130', 'Claims receivable', 'asset'),
  due_from_affiliates: control('1190', 'Due from affiliates', 'asset'),
  investments: control('1300', 'Investments', 'asset'),
  fixed_assets: control('1500', 'Fixed assets', 'asset'),
  accumulated_depreciation: control('1510', 'Accumulated depreciation', 'asset'),
  asset_clearing: open('1590', 'Asset purchases clearing', 'asset'),
  payables: control('2000', 'Accounts payable', 'liability'),
  reimbursements_payable: control('2010', 'Reimbursements payable', 'liability'),
  unapplied_payments: open('2150', 'Unapplied payments', 'liability'),
  due_to_affiliates: control('2190', 'Due to affiliates', 'liability'),
  deferred_revenue: control('2200', 'Deferred revenue', 'liability'),
  credit_lines: control('2500', 'Credit lines', 'liability'),
  opening_net_assets: open('3000', 'Opening net assets', 'equity'),
  rent_revenue: open('4000', 'Rent revenue', 'revenue'),
  resident_charges: open('4010', 'Resident charges', 'revenue'),
  late_fees: open('4020', 'Late fees', 'revenue'),
  service_revenue: open('4100', 'Service revenue', 'revenue'),
  patient_revenue: open('4150', 'Patient service revenue', 'revenue'),
  claim_adjustments: open('4160', 'Claim adjustments', 'revenue'),
  provider_adjustments: open('4170', 'Provider-level adjustments', 'revenue'),
  grant_revenue: open('4200', 'Grant revenue', 'revenue'),
  unrestricted_gifts: open('4300', 'Unrestricted gifts', 'revenue'),
  temporarily_restricted_gifts: open('4310', 'Temporarily restricted gifts', 'revenue'),
  permanently_restricted_gifts: open('4320', 'Permanently restricted gifts', 'revenue'),
  investment_income: open('4800', 'Investment income', 'revenue'),
  disposal_gains: open('4900', 'Gains and losses on disposals', 'revenue'),
  small_equipment: open('6750', 'Small equipment and software', 'expense'),
  depreciation: open('6800', 'Depreciation', 'expense'),
  bad_debts: open('6810', 'Bad debts', 'expense'),
  interest: open('6820', 'Interest', 'expense'),
  indirect_costs_charged: control('6900', 'Indirect costs charged to projects', 'expense'),
  indirect_costs_recovered: control('6910', 'Indirect costs recovered', 'expense'),
} satisfies Record<string, AccountDetails>;

/** What an account is for in the entries that Hearth makes. A posting rule says which account has each purpose. */
export type Purpose = keyof typeof standard;

/** The account that has each purpose unless a rule says otherwise. It is opened when it is first used. */
export const chart: Readonly<Record<Purpose, AccountDetails>> = standard;

export const purposes = Object.keys(chart).filter((key): key is Purpose => key in chart);

export const isStandardNumber = (number: string) => purposes.some((each) => chart[each].account_number === number);

/** Turns debits less credits into the amount that a statement shows for an account of this type. */
export const onItsSide = (type: string, cents: number) => (type === 'asset' || type === 'expense' ? cents : 0 - cents);
