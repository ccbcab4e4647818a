import { Action, DetailPage, ListPage, Panel, type RowOf, Table, useMember } from '../../blocks/index.ts';
import { requester, Verdict } from './shared-parts.tsx';

type Row = RowOf<'GET /it/changes'>;

const link = ({ change_id }: Row) => `/it/changes/${change_id}`;
const plan = [
  { field: 'change_type', label: 'Type' },
  'risk',
  { field: 'planned_at', label: 'Planned for' },
  requester,
] as const;

export const Changes = () => (
  <ListPage
    of="GET /it/changes"
    columns={[{ field: 'title', isWide: true }, { field: 'change_number', label: 'Change' }, 'status', ...plan]}
    filters={['status']}
    link={link}
    actions={
      <Action
        of="POST /it/changes"
        label="Propose change"
        isPrimary
        initial={{ change_type: 'normal', risk: 'low' }}
        fields={{ asset_ids: { label: 'Equipment' }, planned_at: { label: 'Planned for' } }}
        goTo={link}
      />
    }
  />
);

function Steps({ change: { status, change_type, requester_id, approvals, implementations } }: { change: Row }) {
  const me = useMember()?.user.user_id;
  const barred = [
    requester_id,
    ...approvals.map((each) => each.decided_by),
    ...implementations.map((each) => each.implemented_by),
  ];
  return (
    <>
      {['submitted', 'approved'].includes(status) && (
        <Action of="POST /it/changes/{id}/cancel" label="Call off" isDanger size="md" />
      )}
      {(status === 'approved' || (status === 'submitted' && change_type === 'emergency')) && (
        <Action of="POST /it/changes/{id}/implement" label="Record attempt" />
      )}
      {['submitted', 'awaiting_review'].includes(status) && !barred.includes(me ?? '') && (
        <Verdict of="POST /it/changes/{id}/approve" />
      )}
    </>
  );
}

export const Change = () => (
  <DetailPage
    of="GET /it/changes/{id}"
    title={({ change_number, title }) => `${change_number} ${title}`}
    facts={[
      ...plan,
      { field: 'asset_ids', label: 'Equipment' },
      'approvals_needed',
      { field: 'description', isWide: true },
      { field: 'rollback_plan', isWide: true },
    ]}
    actions={(change) => <Steps change={change} />}
  >
    {({ approvals, implementations }) => (
      <>
        <Panel title="Approvals" isFlush>
          <Table
            rows={approvals}
            columns={['decided_by', 'approved', 'decided_at', { field: 'comments', isWide: true }]}
            empty="None yet"
          />
        </Panel>
        <Panel title="Attempts" isFlush>
          <Table
            rows={implementations}
            columns={['implemented_by', 'outcome', 'implemented_at', { field: 'notes', isWide: true }]}
            empty="None yet"
          />
        </Panel>
      </>
    )}
  </DetailPage>
);
