import { Text } from '@mantine/core';
import { Action, DetailPage, humanize, List, ListPage, Loaded, Panel, useApi } from '../../blocks/index.ts';

const link = ({ policy_id }: { policy_id: string }) => `/gr/policies/${policy_id}`;
const version = { field: 'policy_version', label: 'Version' } as const;

export const categories = {
  category: {
    options: ['clinical', 'operations', 'personnel', 'privacy', 'safety'].map((value) => ({
      value,
      label: humanize(value),
    })),
    allowsOther: true,
  },
};

const Wording = ({ text }: { text: string }) => (
  <Text size="sm" style={{ whiteSpace: 'pre-wrap' }}>
    {text}
  </Text>
);

/** The text in force. */
export const PolicyText = ({ id }: { id: string }) => (
  <Loaded query={useApi('GET /gr/policies/{id}/versions', { path: { id }, query: { page_size: 1 } })}>
    {({ versions }) => <Wording text={versions[0]?.text ?? 'No version has been approved yet.'} />}
  </Loaded>
);

export const Policies = () => (
  <ListPage
    of="GET /gr/policies"
    columns={['title', { field: 'category', as: 'choice' }, 'audience', 'status', version, 'effective_date']}
    filters={['status']}
    link={link}
    actions={<Action of="POST /gr/policies" label="Draft policy" isPrimary size="xl" fields={categories} goTo={link} />}
  />
);

export const Policy = () => (
  <DetailPage
    of="GET /gr/policies/{id}"
    title={({ title }) => title}
    facts={[{ field: 'category', as: 'choice' }, 'audience', version, 'effective_date', 'requirement_ids']}
    actions={(policy) =>
      policy.status !== 'retired' && (
        <>
          <Action of="POST /gr/policies/{id}/retire" label="Retire" record={policy} size="md" isDanger>
            Nobody will be asked to read it any more. This cannot be undone.
          </Action>
          <Action of="PATCH /gr/policies/{id}" label="Edit" record={policy} fields={categories} />
          <Action
            of="POST /gr/policies/{id}/draft"
            label="Write next version"
            record={policy}
            size="xl"
            initial={{ text: policy.draft_text, effective_date: policy.draft_effective_date }}
          />
          {policy.draft_text && (
            <Action of="POST /gr/policies/{id}/approve" label="Approve" record={policy} size="md" isPrimary>
              Its audience will be asked to acknowledge it.
            </Action>
          )}
        </>
      )
    }
    tabs={({ policy_id }) => [
      {
        label: 'Acknowledgments',
        permission: 'gr.acknowledgments.read',
        content: (
          <List
            of="GET /gr/acknowledgments"
            query={{ policy_id }}
            filters={['status']}
            columns={['employee_id', version, 'due_date', 'status', 'acknowledged_at']}
          />
        ),
      },
      {
        label: 'Versions',
        content: (
          <List
            of="GET /gr/policies/{id}/versions"
            columns={[version, 'effective_date', 'approved_by', { field: 'text', isWide: true }]}
          />
        ),
      },
    ]}
  >
    {({ policy_id, policy_version, draft_text }) => (
      <>
        {draft_text && (
          <Panel title="Draft">
            <Wording text={draft_text} />
          </Panel>
        )}
        {policy_version > 0 && (
          <Panel title={`Version ${policy_version}`}>
            <PolicyText id={policy_id} />
          </Panel>
        )}
      </>
    )}
  </DetailPage>
);
