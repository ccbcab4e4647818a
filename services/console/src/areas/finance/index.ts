import { Landmark } from 'lucide-react';
import { type Area, menuOf, picker, view } from '../../area.ts';
import { formatMoney } from '../../wording.ts';

const payments = () => import('./payments.tsx');
const ledger = () => import('./ledger.tsx');
const payers = () => import('./payers.tsx');
const income = () => import('./income.tsx');
const bills = () => import('./bills.tsx');
const orders = () => import('./orders.tsx');
const vendors = () => import('./vendors.tsx');
const expenses = () => import('./expenses.tsx');
const budgets = () => import('./budgets.tsx');
const projects = () => import('./projects.tsx');
const assets = () => import('./assets.tsx');
const bank = () => import('./bank.tsx');
const close = () => import('./close.tsx');
const group = () => import('./group.tsx');
const statements = () => import('./financial-statements.tsx');
const details = () => import('./detail-reports.tsx');
const commitments = () => import('./commitments.tsx');

const menu = menuOf('fa');

export const area: Area = {
  label: 'Finance',
  icon: Landmark,
  order: 20,
  pages: [
    ...menu(undefined, [
      'dashboard',
      'Dashboard',
      'fa.reports.view',
      view(() => import('./dashboard.tsx'), 'Dashboard'),
    ]),
    ...menu(
      'Reports',
      ['income-statement', 'Income Statement', 'fa.reports.view', view(statements, 'IncomeStatement')],
      ['balance-sheet', 'Balance Sheet', 'fa.reports.view', view(statements, 'BalanceSheet')],
      ['trial-balance', 'Trial Balance', 'fa.reports.view', view(ledger, 'TrialBalance')],
      ['ledger-detail', 'Ledger Detail', 'fa.reports.view', view(details, 'LedgerDetail')],
      ['ageing', 'Ageing', 'fa.reports.view', view(details, 'Ageing')],
      ['subledgers', 'Subledgers', 'fa.reports.view', view(details, 'Subledgers')],
    ),
    ...menu(
      'Money In',
      ['payments', 'Payments', 'fa.payments.view', view(payments, 'Payments')],
      ['payments/:id', 'Payment Details', 'fa.payments.view', view(payments, 'Payment')],
      ['invoices', 'Invoices', 'fa.invoices.view', view(() => import('./statement.tsx'), 'Invoices')],
      ['adjustments', 'Adjustments', 'fa.adjustments.read', view(() => import('./adjustments.tsx'), 'Adjustments')],
      ['payer-invoices', 'Third Parties', 'fa.payer_invoices.read', view(payers, 'ThirdParties')],
      ['payer-invoices/:id', 'Invoice Details', 'fa.payer_invoices.read', view(payers, 'PayerInvoice')],
      ['revenue', 'Deferred Revenue', 'fa.revenue_schedules.view', view(income, 'Schedules')],
      ['donations', 'Gifts by Fund', 'fa.reports.view', view(income, 'Donations')],
    ),
    ...menu(
      'Money Out',
      ['bills', 'Bills', 'fa.bills.view', view(bills, 'Bills')],
      ['bills/:id', 'Bill Details', 'fa.bills.view', view(bills, 'Bill')],
      ['purchase-orders', 'Purchase Orders', 'fa.purchase_orders.view', view(orders, 'Orders')],
      ['purchase-orders/:id', 'Order Details', 'fa.purchase_orders.view', view(orders, 'Order')],
      ['requisitions', 'IT Requisitions', 'fa.purchase_orders.view', view(commitments, 'Requisitions')],
      ['vendors', 'Vendors and 1099s', 'fa.vendors.view', view(vendors, 'Vendors')],
      ['vendor-payments/:id', 'Vendor Payment', 'fa.vendor_payments.view', view(vendors, 'VendorPayment')],
      ['tax-years/:id', 'Tax Year', 'fa.tax.view', view(vendors, 'TaxYear')],
      ['expenses', 'Expense Reports', 'fa.expenses.read', view(expenses, 'Reports')],
      ['expenses/:id', 'Report Details', 'fa.expenses.read', view(expenses, 'Report')],
      ['my-expenses', 'My Expenses', 'fa.self.view', view(expenses, 'MyExpenses')],
    ),
    ...menu(
      'Planning',
      ['budgets', 'Budgets', 'fa.budgets.view', view(budgets, 'Budgets')],
      ['reports/raises', 'Raises', 'fa.raises.read', view(() => import('./raises.tsx'), 'Raises')],
      ['budgets/:id', 'Budget Details', 'fa.budgets.view', view(budgets, 'Budget')],
      ['commitments', 'Software and Goals', 'fa.budgets.view', view(commitments, 'Commitments')],
      ['projects', 'Projects and Grants', 'fa.projects.view', view(projects, 'Projects')],
      ['projects/:id', 'Project Details', 'fa.projects.view', view(projects, 'Project')],
      ['indirect-costs', 'Indirect Costs', 'fa.idc.view', view(projects, 'IndirectCosts')],
    ),
    ...menu(
      'Cash and Assets',
      ['treasury', 'Treasury', 'fa.cash.view', view(() => import('./treasury.tsx'), 'Treasury')],
      ['bank-statements', 'Bank Statements', 'fa.bank.view', view(bank, 'Statements')],
      ['bank-statements/:id', 'Reconciliation', 'fa.bank.view', view(bank, 'Reconciliation')],
      ['assets', 'Fixed Assets', 'fa.assets.view', view(assets, 'Assets')],
      ['assets/:id', 'Asset Details', 'fa.assets.view', view(assets, 'Asset')],
    ),
    ...menu(
      'Ledger',
      ['journal-entries', 'Journal', 'fa.ledger.view', view(ledger, 'Journal')],
      ['journal-entries/:id', 'Entry Details', 'fa.ledger.view', view(ledger, 'JournalEntry')],
      ['accounts', 'Chart of Accounts', 'fa.accounts.view', view(() => import('./chart.tsx'), 'ChartOfAccounts')],
      ['close', 'Close', 'fa.close.view', view(close, 'Closes')],
      ['close/:id', 'Close Details', 'fa.close.view', view(close, 'Close')],
      ['consolidations', 'Group', 'fa.consolidations.view', view(group, 'Group')],
      ['consolidations/:id', 'Consolidation', 'fa.consolidations.view', view(group, 'Consolidation')],
    ),
  ],
  pickers: {
    account_id: picker('GET /fa/accounts', 'account_id', (account) => `${account.account_number} ${account.name}`),
    expense_category_id: picker('GET /fa/expenses/categories', 'account_id', (category) => category.name),
    fund_id: picker('GET /fa/funds', 'fund_id', (fund) => fund.name),
    department_id: picker('GET /fa/departments', 'department_id', (department) => department.name),
    project_id: picker('GET /fa/projects', 'project_id', (project) => project.name),
    fiscal_period_id: picker('GET /fa/fiscal-periods', 'fiscal_period_id', (period) => period.name),
    entry_id: picker('GET /fa/journal-entries', 'journal_entry_id', (entry) => entry.entry_number),
    vendor_id: picker('GET /fa/vendors', 'vendor_id', (vendor) => vendor.name ?? 'Erased'),
    po_id: picker('GET /fa/purchase-orders', 'po_id', (order) => order.po_number),
    bill_id: picker('GET /fa/bills', 'bill_id', (bill) => `${bill.bill_number}, ${formatMoney(bill.total)}`),
    payer_id: picker('GET /fa/payers', 'payer_id', (payer) => payer.name ?? 'Erased'),
    payer_invoice_id: picker('GET /fa/payer-invoices', 'invoice_id', (invoice) => invoice.invoice_number),
    pool_id: picker('GET /fa/idc/pools', 'pool_id', (pool) => pool.name),
    affiliate_id: picker('GET /pf/me/memberships', 'organization_id', (membership) => membership.name),
  },
};
