import {
  Action,
  type Column,
  DetailPage,
  List,
  ListPage,
  Panel,
  type RowOf,
  Table,
  useCan,
  useMember,
  useToday,
} from '../../blocks/index.ts';
import {
  ACROSS_CHARTS,
  author,
  confirming,
  type OfChart,
  Part2Notice,
  part2,
  patient,
  protecting,
  Writing,
} from './parts.tsx';

type Row = RowOf<'GET /cl/notes'>;

export const noteLink = (note: Row) => `/cl/notes/${note.note_id}`;

const columns: Column<Row>[] = [
  'service_date',
  { field: 'note_type', label: 'Type' },
  { field: 'duration_minutes', label: 'Minutes' },
  { field: 'cpt_code', label: 'Code' },
  author,
  'status',
];

export const noteFields = {
  ...protecting,
  cosigner_id: { picker: 'user_id' },
  cpt_code: { label: 'Procedure code', help: 'Leave it empty for the usual one' },
};

export const WriteNote = (fixed: { encounter_id: string }) => (
  <Action of="POST /cl/notes" label="Write note" size="xl" fixed={fixed} fields={noteFields} goTo={noteLink} />
);

export const Notes = () => (
  <ListPage
    of="GET /cl/notes"
    description={ACROSS_CHARTS}
    columns={['service_date', patient, ...columns.slice(1)]}
    filters={['status', 'note_type']}
    link={noteLink}
    empty="Write a note from a chart"
  />
);

export function NotesOf(chart: OfChart) {
  const [can, service_date] = [useCan(), useToday()];
  return (
    <>
      <List
        of="GET /cl/notes"
        title="Notes"
        query={chart}
        columns={[...columns, part2]}
        link={noteLink}
        empty="No notes"
        actions={
          <Action
            of="POST /cl/peer-encounters"
            label="Record peer visit"
            size="xl"
            fixed={chart}
            initial={{ service_date }}
            fields={noteFields}
            goTo={noteLink}
          />
        }
      />
      {can('pm.encounters.read') && (
        <List
          of="GET /pm/encounters"
          title="Encounters"
          query={{ patient_id: chart.chart_id }}
          columns={['service_date', 'visit_type', 'status']}
          empty="No encounters"
          rowActions={({ encounter_id }) => <WriteNote encounter_id={encounter_id} />}
        />
      )}
    </>
  );
}

function Steps({ note }: { note: Row }) {
  const user_id = useMember()?.user.user_id;
  return (
    <>
      {note.status === 'draft' && note.author_id === user_id && (
        <>
          <Action of="POST /cl/notes/{id}/discard" label="Discard" record={note} isDanger {...confirming} />
          <Action of="PATCH /cl/notes/{id}" label="Edit" size="xl" record={note} fields={noteFields} />
          <Action
            of="POST /cl/notes/{id}/sign"
            label="Sign"
            record={note}
            isPrimary
            goTo={() => `/cl/charts/${note.chart_id}`}
            {...confirming}
          >
            Once it is signed, the note changes only by addendum.
          </Action>
        </>
      )}
      {note.signed_at && (
        <Action of="POST /cl/notes/{id}/addenda" label="Add addendum" record={note} fields={protecting} />
      )}
      {note.status === 'awaiting_cosign' && note.cosigner_id === user_id && (
        <Action of="POST /cl/notes/{id}/cosign" label="Cosign" record={note} isPrimary {...confirming} />
      )}
    </>
  );
}

export const Note = () => (
  <DetailPage
    of="GET /cl/notes/{id}"
    title={(note, nameOf) => nameOf('chart_id', note.chart_id)}
    facts={[
      patient,
      ...columns.slice(0, -1),
      'begin_time',
      'end_time',
      'place_of_service',
      'diagnosis_codes',
      'signed_at',
      { field: 'cosigner_id', picker: 'user_id' },
      'group_session_id',
    ]}
    actions={(note) => <Steps note={note} />}
  >
    {(note) => (
      <>
        <Part2Notice notice={note.notice} />
        <Writing title="Narrative">{note.narrative}</Writing>
        {note.addenda.length > 0 && (
          <Panel title="Addenda">
            <Table rows={note.addenda} columns={['added_at', author, { field: 'text', isWide: true }]} />
          </Panel>
        )}
      </>
    )}
  </DetailPage>
);
