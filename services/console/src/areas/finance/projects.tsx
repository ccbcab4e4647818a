import {
  Action,
  DetailPage,
  ExportCsv,
  formatMoney,
  formatNumber,
  List,
  ListPage,
  Loaded,
  Page,
  Panel,
  Table,
  useApi,
} from '../../blocks/index.ts';
import { active, bankAccount, expenseAccount } from './choices.ts';
import { linesBehind } from './drill-down.ts';

const projectLink = (project: { project_id: string }) => `/fa/projects/${project.project_id}`;
const fields = {
  award: { help: 'For a grant: the most that can be drawn' },
  'budget.account_id': { query: { type: 'expense' } },
};

export const Projects = () => (
  <ListPage
    of="GET /fa/projects"
    columns={[
      { field: 'name', isWide: true },
      { field: 'end_date', label: 'Ends' },
      'status',
      { field: 'budget_total', label: 'Budget' },
      'award',
      'drawn',
    ]}
    filters={['status']}
    link={projectLink}
    actions={
      <Action
        of="POST /fa/projects"
        label="Open project"
        isPrimary
        fields={{ ...fields, fund_id: active }}
        goTo={projectLink}
      />
    }
  />
);

const costColumns = [
  { field: 'account_name', label: 'Account' },
  { field: 'budget_amount', label: 'Budget' },
  { field: 'actual_amount', label: 'Spent' },
  { field: 'variance', label: 'Left' },
] as const;

const Costs = ({ id }: { id: string }) => (
  <Loaded query={useApi('GET /fa/projects/{id}/budget-vs-actual', { path: { id } })}>
    {({ by_account, budget_total, actual_total, variance, period_start }) => (
      <Panel
        title="Budget against costs"
        isFlush
        actions={<ExportCsv name="project-costs" rows={by_account} columns={costColumns} />}
      >
        <Table
          rows={by_account}
          columns={costColumns}
          link={({ account_id }) => linesBehind(account_id, { project_id: id, from_date: period_start })}
          totals={{ budget_amount: budget_total, actual_amount: actual_total, variance }}
          empty="No budget and no costs yet"
        />
      </Panel>
    )}
  </Loaded>
);

const Drawdowns = ({ project_id }: { project_id: string }) => (
  <List
    of="GET /fa/drawdowns"
    title="Drawdowns"
    query={{ project_id }}
    columns={[
      { field: 'request_date', label: 'Requested' },
      { field: 'received_date', label: 'Received' },
      'status',
      'amount',
    ]}
    actions={<Action of="POST /fa/drawdowns" label="Request drawdown" fixed={{ project_id }} />}
    rowActions={({ drawdown_id: id, status }) =>
      status === 'requested' && (
        <>
          <Action
            of="POST /fa/drawdowns/{id}/receive"
            label="Receive"
            path={{ id }}
            fields={{ bank_account_id: bankAccount }}
          />
          <Action of="POST /fa/drawdowns/{id}/cancel" label="Call off" isDanger path={{ id }} />
        </>
      )
    }
  />
);

export const Project = () => (
  <DetailPage
    of="GET /fa/projects/{id}"
    title={(project) => project.name}
    facts={['project_number', 'start_date', 'end_date', 'fund_id', 'award', 'drawn']}
    actions={(project) =>
      project.status === 'active' && (
        <>
          <Action of="POST /fa/projects/{id}/close" label="Close project" isDanger />
          <Action of="PUT /fa/projects/{id}" label="Edit" record={project} fields={fields} />
        </>
      )
    }
  >
    {({ project_id, award }) => (
      <>
        <Costs id={project_id} />
        {award !== undefined && <Drawdowns project_id={project_id} />}
      </>
    )}
  </DetailPage>
);

export const IndirectCosts = () => (
  <Page>
    <List
      of="GET /fa/idc/rates"
      title="Rates"
      columns={[
        'pool_id',
        { field: 'fiscal_year', label: 'Year' },
        'basis',
        'pool_costs',
        'direct_costs',
        { field: 'idc_rate', label: 'Rate', render: (rate) => `${formatNumber(rate.idc_rate * 100)}%` },
      ]}
      actions={
        <Action
          of="POST /fa/idc/rates"
          label="Set rate"
          isPrimary
          fields={{ negotiated_rate: { help: '0.15 is 15%. Leave empty to work it out.' } }}
        />
      }
      rowActions={({ rate_id }) => (
        <Action
          of="POST /fa/idc/rates/{id}/allocate"
          label="Allocate"
          path={{ id: rate_id }}
          result={({ total_allocated_idc }) => <p>{formatMoney(total_allocated_idc)} was charged to projects.</p>}
        />
      )}
    />
    <List
      of="GET /fa/idc/pools"
      title="Pools"
      columns={['name', { field: 'account_ids', isWide: true }]}
      actions={<Action of="POST /fa/idc/pools" label="Add pool" fields={{ account_ids: expenseAccount }} />}
    />
  </Page>
);
