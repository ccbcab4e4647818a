import { Action, DetailPage, humanize, List, ListPage } from '../../blocks/index.ts';

const link = ({ clearinghouse_id }: { clearinghouse_id: string }) => `/pm/clearinghouses/${clearinghouse_id}`;
const fields = { sender_id: { label: 'Sender ID' }, receiver_id: { label: 'Receiver ID' } };
const contact = { field: 'polled_at', label: 'Last contact' } as const;

export const Clearinghouses = () => (
  <ListPage
    of="GET /pm/clearinghouses"
    columns={['name', 'host', 'is_active', 'health', contact]}
    link={link}
    actions={
      <Action
        of="POST /pm/clearinghouses"
        label="Add clearinghouse"
        isPrimary
        initial={{ port: 22, is_active: true }}
        fields={fields}
        goTo={link}
      />
    }
  />
);

export const Clearinghouse = () => (
  <DetailPage
    of="GET /pm/clearinghouses/{id}"
    everyMs={10_000}
    title={(each) => each.name}
    facts={[
      'health',
      'error_code',
      contact,
      'is_active',
      'is_test',
      'host',
      'port',
      'username',
      'outbox_path',
      'inbox_path',
      { field: 'host_key_fingerprint', isWide: true },
    ]}
    actions={(each) => (
      <>
        <Action of="PATCH /pm/clearinghouses/{id}" label="Edit" record={each} fields={fields} />
        {each.is_active && (
          <Action of="POST /pm/clearinghouses/{id}/poll" label="Fetch files now" size="md" isPrimary />
        )}
      </>
    )}
  >
    {() => (
      <List
        of="GET /pm/clearinghouses/{id}/files"
        title="Files"
        columns={['name', 'seen_at', 'status', { field: 'problem', isWide: true }]}
        empty="None yet"
      />
    )}
  </DetailPage>
);

const ruleLink = ({ billing_rule_id }: { billing_rule_id: string }) => `/pm/billing-rules/${billing_rule_id}`;

const termsFor = (type: string | undefined) => ({
  max_amount: { isHidden: type !== 'small_balance_adjust' },
  denial_codes: { isHidden: type !== 'denial_resubmit', help: 'Such as CO-16.' },
  after_days: { isHidden: type !== 'collections_transfer' },
  collections_tier: { isHidden: type !== 'collections_transfer' },
});

export const Rules = () => (
  <ListPage
    of="GET /pm/billing-rules"
    columns={['name', 'rule_type', 'is_active']}
    link={ruleLink}
    actions={
      <Action
        of="POST /pm/billing-rules"
        label="Add rule"
        isPrimary
        initial={{ is_active: true }}
        fields={({ rule_type }) => termsFor(rule_type)}
        goTo={ruleLink}
      />
    }
  />
);

export const Rule = () => (
  <DetailPage
    of="GET /pm/billing-rules/{id}"
    title={(rule) => rule.name}
    facts={[
      'rule_type',
      'is_active',
      'max_amount',
      { label: 'Denial codes', value: (rule) => rule.denial_codes?.join(', ') },
      'after_days',
      'collections_tier',
    ]}
    actions={(rule) => (
      <Action of="PATCH /pm/billing-rules/{id}" label="Edit" record={rule} fields={termsFor(rule.rule_type)} />
    )}
  >
    {({ billing_rule_id }) => (
      <List
        of="GET /pm/rule-executions"
        title="What it has done"
        query={{ billing_rule_id }}
        columns={[
          'executed_at',
          'claim_id',
          { label: 'Action', value: ({ action_taken }) => humanize(action_taken) },
          'amount',
        ]}
        empty="Nothing yet"
      />
    )}
  </DetailPage>
);
