import { Action, DetailPage, List, Page, type RowOf } from '../../blocks/index.ts';

const link = ({ audit_id }: { audit_id: string }) => `/gr/audits/${audit_id}`;
const findingColumns = [{ field: 'description', isWide: true }, 'severity', 'due_date', 'status'] as const;

const resolve = ({ finding_id: id, status }: RowOf<'GET /gr/findings'>) =>
  status === 'open' && <Action of="POST /gr/findings/{id}/resolve" label="Resolve" path={{ id }} />;

export const Audits = () => (
  <Page
    actions={
      <Action
        of="POST /gr/audits"
        label="Plan audit"
        isPrimary
        fields={{ requirement_ids: { help: 'All, if left empty' } }}
        goTo={link}
      />
    }
  >
    <List
      of="GET /gr/audits"
      title="Audits"
      columns={['title', 'kind', 'scheduled_date', 'status', { field: 'finding_count', label: 'Findings' }]}
      filters={['status']}
      link={link}
    />
    <List
      of="GET /gr/findings"
      title="Open findings"
      query={{ status: 'open' }}
      columns={['audit_id', ...findingColumns]}
      rowActions={resolve}
    />
  </Page>
);

export const Audit = () => (
  <DetailPage
    of="GET /gr/audits/{id}"
    title={({ title }) => title}
    facts={['kind', 'scheduled_date', 'completed_at', { field: 'summary', isWide: true }]}
    actions={({ audit_id, status }) =>
      status === 'open' && (
        <>
          <Action of="POST /gr/audits/{id}/complete" label="Complete" />
          <Action of="POST /gr/findings" label="Record finding" isPrimary fixed={{ audit_id }} />
        </>
      )
    }
  >
    {({ audit_id }) => (
      <>
        <List
          of="GET /gr/findings"
          title="Findings"
          query={{ audit_id }}
          columns={[...findingColumns, 'requirement_id', { field: 'resolution', isWide: true }]}
          rowActions={resolve}
          empty="No findings"
        />
        <List
          of="GET /gr/audits/{id}/checklist"
          title="Checklist"
          columns={['title', 'status', { field: 'evidence_count', label: 'Evidence' }]}
          link={({ requirement_id }) => `/gr/requirements/${requirement_id}`}
        />
      </>
    )}
  </DetailPage>
);
