import { Action, DetailPage, ListPage } from '../../blocks/index.ts';

const link = ({ risk_id }: { risk_id: string }) => `/gr/risks/${risk_id}`;
const rating = [
  { field: 'risk_score', label: 'Score' },
  { field: 'risk_level', label: 'Level', as: 'status' },
  { field: 'owner_user_id', label: 'Owner' },
] as const;
const owner = { owner_user_id: { label: 'Owner' } };
const scale = { help: 'From 1 to 5' };

export const Risks = () => (
  <ListPage
    of="GET /gr/risks"
    columns={['title', 'source', 'status', ...rating]}
    filters={['status', 'risk_level', 'source']}
    link={link}
    actions={<Action of="POST /gr/risks" label="Add risk" isPrimary fields={owner} goTo={link} />}
  />
);

export const Risk = () => (
  <DetailPage
    of="GET /gr/risks/{id}"
    title={({ title }) => title}
    facts={[
      'source',
      'likelihood',
      'impact',
      ...rating,
      'assessed_at',
      { field: 'description', isWide: true },
      { field: 'mitigation', isWide: true },
    ]}
    actions={({ status, likelihood, impact, mitigation, owner_user_id }) => (
      <>
        {status === 'assessed' && <Action of="POST /gr/risks/{id}/close" label="Close risk" size="md" />}
        <Action
          of="POST /gr/risks/{id}/assess"
          label="Assess"
          isPrimary
          initial={{ likelihood, impact, mitigation, owner_user_id }}
          fields={{ ...owner, likelihood: scale, impact: scale }}
        />
      </>
    )}
  />
);
