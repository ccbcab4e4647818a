import {
  Action,
  type Column,
  DetailPage,
  Facts,
  ListPage,
  type Output,
  Panel,
  Table,
  useCan,
  useMember,
} from '../../blocks/index.ts';

type Approval = Output<'GET /fw/approval-requests/{id}'>;

const link = ({ request_id }: Approval) => `/fw/approval-requests/${request_id}`;
const summary = [
  'title',
  'amount',
  'submitted_by',
  { field: 'submitted_at', label: 'Submitted' },
  'priority',
] as const satisfies Column<Approval>[];

function Answer({ request }: { request: Approval }) {
  const shared = { path: { id: request.request_id }, children: <Facts record={request} facts={summary} /> };
  return (
    <>
      <Action
        {...shared}
        of="POST /fw/approval-requests/{id}/decide"
        label="Approve"
        done="Approved"
        fixed={{ decision: 'approved' }}
        isPrimary
      />
      <Action
        {...shared}
        of="POST /fw/approval-requests/{id}/decide"
        label="Reject"
        done="Rejected"
        fixed={{ decision: 'rejected' }}
        isDanger
      />
      <Action
        {...shared}
        of="POST /fw/approval-requests/{id}/delegate"
        label="Delegate"
        done="Delegated"
        fields={{ user_id: { label: 'To' } }}
      />
    </>
  );
}

export const MyApprovals = () => (
  <ListPage
    of="GET /fw/my-approvals"
    columns={summary}
    link={useCan()('fw.approval_requests.read') ? link : undefined}
    rowActions={(request) => <Answer request={request} />}
    empty="Nothing waits for you"
  />
);

export const Requests = () => (
  <ListPage
    of="GET /fw/approval-requests"
    columns={[...summary, 'status', { field: 'waiting_for', picker: 'user_id' }]}
    filters={['status']}
    link={link}
    actions={<Action of="POST /fw/approval-requests" label="Ask for approval" isPrimary goTo={link} />}
  />
);

export function Request() {
  const me = useMember()?.user.user_id ?? '';
  return (
    <DetailPage
      of="GET /fw/approval-requests/{id}"
      title={({ title = 'Erased' }) => title}
      facts={[...summary.slice(1), 'chain_id', { field: 'completed_at', label: 'Decided' }]}
      actions={(request) =>
        request.status === 'pending' && (
          <>
            {request.submitted_by === me && (
              <Action of="POST /fw/approval-requests/{id}/withdraw" label="Withdraw" isDanger />
            )}
            <Action
              of="POST /fw/approval-requests/{id}/escalate"
              label="Escalate"
              fields={{ user_ids: { label: 'Who else may answer' } }}
            />
            {request.waiting_for.includes(me) && <Answer request={request} />}
          </>
        )
      }
    >
      {({ steps }) =>
        steps.map(({ name, approvals_needed, assignments }, index) => (
          <Panel
            key={index}
            title={`${index + 1}. ${name}${approvals_needed ? `: needs ${approvals_needed}` : ''}`}
            isFlush
          >
            <Table
              rows={assignments}
              empty={approvals_needed ? 'Nobody can answer. Escalate it.' : 'Not reached yet'}
              columns={[
                { field: 'user_id', label: 'Approver' },
                'status',
                { field: 'through', label: 'Asked by' },
                { field: 'decided_at', label: 'Answered' },
                'comment',
              ]}
            />
          </Panel>
        ))
      }
    </DetailPage>
  );
}
