import { Action, DetailPage, List, ListPage } from '../../blocks/index.ts';
import { TodosOf } from './todos.tsx';

const link = ({ issue_id }: { issue_id: string }) => `/lo/issues/${issue_id}`;
const columns = [{ field: 'title', isWide: true }, 'priority', 'status', 'raised_by', 'raised_at'] as const;

const Raise = () => <Action of="POST /lo/issues" label="Raise issue" isPrimary initial={{ priority: 'medium' }} />;

export const Issues = () => (
  <ListPage of="GET /lo/issues" columns={columns} filters={['status', 'priority']} link={link} actions={<Raise />} />
);

/** For a meeting to work through. */
export const OpenIssues = ({ meeting_id }: { meeting_id: string }) => (
  <List
    of="GET /lo/issues"
    title="Open issues"
    query={{ status: 'open' }}
    columns={columns}
    link={link}
    actions={<Raise />}
    rowActions={({ issue_id: id }) => (
      <Action of="POST /lo/issues/{id}/resolve" label="Resolve" path={{ id }} fixed={{ meeting_id }} />
    )}
    empty="No open issues"
  />
);

export const IssuesSolvedAt = (query: { meeting_id: string }) => (
  <List of="GET /lo/issues" title="Issues resolved" query={query} columns={columns} link={link} empty="None" />
);

export const Issue = () => (
  <DetailPage
    of="GET /lo/issues/{id}"
    title={({ title }) => title ?? 'Erased'}
    facts={[
      'priority',
      'raised_by',
      'raised_at',
      'rock_id',
      'metric_id',
      { field: 'meeting_id', label: 'Resolved at' },
      { field: 'description', isWide: true },
      { field: 'resolution', isWide: true },
    ]}
    actions={(issue) =>
      issue.status === 'open' && (
        <>
          <Action of="POST /lo/issues/{id}/drop" label="Drop" isDanger record={issue} size="md" />
          <Action of="POST /lo/issues/{id}/resolve" label="Resolve" isPrimary record={issue} />
        </>
      )
    }
    tabs={({ issue_id }) => [
      { label: 'To-dos', permission: 'lo.todos.view', content: <TodosOf issue_id={issue_id} /> },
    ]}
  />
);
