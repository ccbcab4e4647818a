import { Action, DetailPage, List, ListPage, useToday } from '../../blocks/index.ts';
import { noteFields, noteLink } from './notes.tsx';
import { ACROSS_CHARTS, confirming, patient } from './parts.tsx';

const link = ({ group_session_id }: { group_session_id: string }) => `/cl/group-sessions/${group_session_id}`;

const facts = [
  'service_date',
  'begin_time',
  'end_time',
  { field: 'facilitator_id', picker: 'user_id' },
  { field: 'participant_count', label: 'Participants' },
  { field: 'approved_count', label: 'Approved' },
] as const;

export const Groups = () => (
  <ListPage
    of="GET /cl/group-sessions"
    columns={['topic', ...facts]}
    link={link}
    empty="No group sessions"
    actions={
      <Action
        of="POST /cl/group-sessions"
        label="Record session"
        isPrimary
        initial={{ service_date: useToday() }}
        fields={{ cpt_code: noteFields.cpt_code }}
        goTo={link}
      />
    }
  />
);

export const Group = () => (
  <DetailPage
    of="GET /cl/group-sessions/{id}"
    title={(session) => session.topic}
    description={() => ACROSS_CHARTS}
    facts={facts}
    actions={(session) => (
      <>
        <Action
          of="POST /cl/group-sessions/{id}/notes"
          label="Add participant"
          size="xl"
          fields={{ ...noteFields, chart_id: { label: 'Patient', picker: 'patient_id' } }}
        />
        <Action of="POST /cl/group-sessions/{id}/approve" label="Approve" record={session} isPrimary {...confirming}>
          Each signed note is released for charging.
        </Action>
      </>
    )}
  >
    {({ group_session_id }) => (
      <List
        of="GET /cl/notes"
        title="Participants' notes"
        query={{ group_session_id }}
        columns={['begin_time', patient, { field: 'duration_minutes', label: 'Minutes' }, 'status']}
        link={noteLink}
        empty="No participants"
      />
    )}
  </DetailPage>
);
