import { Action, humanize, List, Page, Tabs } from '../../blocks/index.ts';
import { active, anyAccount } from './choices.ts';
import { linesBehind } from './drill-down.ts';
import { accountColumn } from './shared-parts.tsx';

const Accounts = () => (
  <List
    of="GET /fa/accounts"
    columns={[
      accountColumn,
      'type',
      { field: 'cash_category', label: 'Cash' },
      { field: 'is_control', label: 'Kept by a subledger' },
      'is_active',
    ]}
    filters={['type', 'is_active']}
    link={({ account_id }) => linesBehind(account_id, {})}
    actions={
      <>
        <Action of="PUT /fa/standard-chart" label="Open standard accounts">
          Opens each account that Hearth posts to and that is not open yet.
        </Action>
        <Action
          of="POST /fa/accounts"
          label="Add account"
          isPrimary
          fields={{ cash_category: { help: 'Only for a bank account' } }}
        />
      </>
    }
    rowActions={(account) => (
      <Action of="PATCH /fa/accounts/{id}" label="Edit" path={{ id: account.account_id }} record={account} />
    )}
    empty="No accounts yet"
  />
);

const Rules = () => (
  <List
    of="GET /fa/posting-rules"
    columns={[{ field: 'purpose', label: 'Amounts of' }, 'account_id', 'department_id']}
    rowActions={(rule) => (
      <Action
        of="PUT /fa/posting-rules/{purpose}"
        label="Edit"
        title={`Post ${humanize(rule.purpose).toLowerCase()} to`}
        path={{ purpose: rule.purpose }}
        record={rule}
        fields={{ account_id: anyAccount, department_id: active }}
      />
    )}
  />
);

const Funds = () => (
  <List
    of="GET /fa/funds"
    columns={['name', 'restriction', 'is_active']}
    link={({ fund_id }) => `/fa/balance-sheet?fund_id=${fund_id}`}
    actions={<Action of="POST /fa/funds" label="Add fund" isPrimary />}
    rowActions={(fund) => <Action of="PATCH /fa/funds/{id}" label="Edit" path={{ id: fund.fund_id }} record={fund} />}
  />
);

const Departments = () => (
  <List
    of="GET /fa/departments"
    columns={['name', 'is_active']}
    link={({ department_id }) => `/fa/income-statement?department_id=${department_id}`}
    actions={<Action of="POST /fa/departments" label="Add department" isPrimary />}
    rowActions={(department) => (
      <Action
        of="PATCH /fa/departments/{id}"
        label="Edit"
        path={{ id: department.department_id }}
        record={department}
      />
    )}
  />
);

export const ChartOfAccounts = () => (
  <Page>
    <Tabs
      tabs={[
        { label: 'Accounts', content: <Accounts /> },
        { label: 'Posting Rules', content: <Rules /> },
        { label: 'Funds', permission: 'fa.dimensions.view', content: <Funds /> },
        { label: 'Departments', permission: 'fa.dimensions.view', content: <Departments /> },
      ]}
    />
  </Page>
);
