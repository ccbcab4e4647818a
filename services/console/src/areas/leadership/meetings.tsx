import { Action, DetailPage, List, ListPage, type RowOf, useCan } from '../../blocks/index.ts';
import { rockColumns, rockLink } from './goals.tsx';
import { IssuesSolvedAt, OpenIssues } from './issues.tsx';
import { OverdueTodos, TodosOf } from './todos.tsx';

type Row = RowOf<'GET /lo/meetings'>;

const link = ({ meeting_id }: Row) => `/lo/meetings/${meeting_id}`;
const booking = [{ field: 'meeting_type', label: 'Type' }, { field: 'scheduled_at', label: 'When' }, 'rating'] as const;
const fields = { attendee_user_ids: { label: 'Attendees' }, scheduled_at: { label: 'When' } };

export const Meetings = () => (
  <ListPage
    of="GET /lo/meetings"
    columns={['title', 'status', ...booking]}
    filters={['status', 'meeting_type']}
    link={link}
    actions={
      <Action
        of="POST /lo/meetings"
        label="Book meeting"
        isPrimary
        initial={{ meeting_type: 'weekly' }}
        fields={fields}
        goTo={link}
      />
    }
  />
);

/** What is to be talked about before the meeting ends, and what came of it afterwards. */
function Agenda({ meeting: { meeting_id, status } }: { meeting: Row }) {
  const can = useCan();
  const isAhead = status === 'scheduled';
  return (
    <>
      {isAhead && can('lo.goals.view') && (
        <List
          of="GET /lo/goals"
          title="Rocks off track"
          query={{ status: 'off_track' }}
          columns={rockColumns}
          link={rockLink}
          empty="All are on track"
        />
      )}
      {isAhead && can('lo.todos.view') && <OverdueTodos />}
      {can('lo.issues.view') &&
        (isAhead ? <OpenIssues meeting_id={meeting_id} /> : <IssuesSolvedAt meeting_id={meeting_id} />)}
      {can('lo.todos.view') && <TodosOf meeting_id={meeting_id} />}
    </>
  );
}

export const Meeting = () => (
  <DetailPage
    of="GET /lo/meetings/{id}"
    title={({ title }) => title}
    facts={[
      ...booking,
      { field: 'attendee_user_ids', label: 'Attendees', isWide: true },
      { field: 'notes', isWide: true },
    ]}
    actions={(meeting) =>
      meeting.status === 'scheduled' && (
        <>
          <Action of="POST /lo/meetings/{id}/cancel" label="Call off" isDanger record={meeting} size="md" />
          <Action of="PATCH /lo/meetings/{id}" label="Edit" record={meeting} fields={fields} />
          <Action
            of="POST /lo/meetings/{id}/complete"
            label="End meeting"
            isPrimary
            record={meeting}
            fields={{ rating: { help: 'Out of 10' } }}
          />
        </>
      )
    }
  >
    {(meeting) => meeting.status !== 'cancelled' && <Agenda meeting={meeting} />}
  </DetailPage>
);
