import { Action, DetailPage, List, ListPage } from '../../blocks/index.ts';

const link = ({ requirement_id }: { requirement_id: string }) => `/gr/requirements/${requirement_id}`;

export const Requirements = () => (
  <ListPage
    of="GET /gr/requirements"
    columns={['title', 'citation', 'status', 'checked_at', 'next_check_on']}
    filters={['status']}
    link={link}
    actions={<Action of="POST /gr/requirements" label="Add requirement" isPrimary goTo={link} />}
  />
);

export const Requirement = () => (
  <DetailPage
    of="GET /gr/requirements/{id}"
    title={({ title }) => title}
    facts={['citation', 'check_every_months', 'checked_at', 'next_check_on', { field: 'description', isWide: true }]}
    actions={(requirement) => (
      <>
        <Action of="PATCH /gr/requirements/{id}" label="Edit" record={requirement} />
        <Action of="POST /gr/requirements/{id}/checks" label="Record check" record={requirement} isPrimary />
      </>
    )}
  >
    {({ requirement_id }) => (
      <>
        <List
          of="GET /gr/evidence"
          title="Evidence"
          query={{ requirement_id }}
          columns={['recorded_at', 'kind', 'employee_id', 'document_id', { field: 'note', isWide: true }]}
          empty="No evidence"
          actions={<Action of="POST /gr/evidence" label="File evidence" fixed={{ requirement_id }} />}
        />
        <List
          of="GET /gr/requirements/{id}/checks"
          title="Checks"
          columns={[
            'checked_at',
            { field: 'result', as: 'status' },
            'cause',
            'checked_by',
            { field: 'note', isWide: true },
          ]}
          empty="Not checked yet"
        />
      </>
    )}
  </DetailPage>
);
