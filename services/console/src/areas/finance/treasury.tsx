import {
  Action,
  formatMoney,
  formatNumber,
  humanize,
  List,
  ReportPage,
  Stats,
  useCan,
  useToday,
} from '../../blocks/index.ts';
import { bankAccount } from './choices.ts';

const CATEGORIES = ['operating', 'payroll', 'reserve', 'grant', 'other'] as const;

const Investments = () => (
  <List
    of="GET /fa/investments"
    title="Investments"
    columns={[
      { field: 'investment_type', label: 'Type', isWide: true },
      { field: 'maturity_date', label: 'Matures' },
      'status',
      { field: 'interest_rate', label: 'Rate', render: (each) => `${formatNumber(each.interest_rate)}%` },
      'amount',
      'proceeds',
    ]}
    actions={<Action of="POST /fa/investments" label="Invest" fields={{ bank_account_id: bankAccount }} />}
    rowActions={({ investment_id: id, status }) =>
      status === 'active' && <Action of="POST /fa/investments/{id}/redeem" label="Redeem" path={{ id }} />
    }
  />
);

const CreditLines = () => (
  <List
    of="GET /fa/credit-lines"
    title="Credit lines"
    columns={['name', { field: 'credit_limit', label: 'Limit' }, { field: 'balance', label: 'Drawn' }]}
    actions={<Action of="POST /fa/credit-lines" label="Add credit line" fields={{ bank_account_id: bankAccount }} />}
    rowActions={({ credit_line_id: id }) => (
      <>
        <Action of="POST /fa/credit-lines/{id}/draw" label="Draw" path={{ id }} />
        <Action of="POST /fa/credit-lines/{id}/repay" label="Repay" path={{ id }} />
      </>
    )}
  />
);

export function Treasury() {
  const [today, can] = [useToday(), useCan()];
  return (
    <ReportPage
      of="GET /fa/cash/position"
      filters={['as_of_date']}
      query={{ as_of_date: today }}
      actions={
        <Action
          of="PUT /fa/cash/position"
          label="State position"
          initial={{ position_date: today }}
          fields={{ cash_by_fund: { isHidden: true } }}
        />
      }
    >
      {(position) => (
        <>
          <Stats
            items={[
              {
                label: 'All cash',
                value: formatMoney(position.total_cash),
                note: position.source === 'stated' ? 'As stated for this day' : 'From the ledger',
              },
              ...CATEGORIES.flatMap((each) =>
                position[`${each}_cash`]
                  ? [{ label: humanize(each), value: formatMoney(position[`${each}_cash`]) }]
                  : [],
              ),
            ]}
          />
          {can('fa.investments.view') && <Investments />}
          {can('fa.credit_lines.view') && <CreditLines />}
        </>
      )}
    </ReportPage>
  );
}
