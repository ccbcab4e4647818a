import { Action, DetailPage, formatInstant, humanize, ListPage } from '../../blocks/index.ts';

export const ShiftNotes = () => (
  <ListPage
    of="GET /rh/shift-notes"
    columns={['written_at', 'residence_id', 'shift', { field: 'text', label: 'Note', isWide: true }, 'needs_follow_up']}
    filters={['residence_id', 'needs_follow_up']}
    link={(note) => `/rh/shift-notes/${note.shift_note_id}`}
    actions={
      <Action
        of="POST /rh/shift-notes"
        label="Write note"
        isPrimary
        fields={{
          text: { label: 'Note', as: 'multiline' },
          resident_profile_ids: { help: 'Everyone whom the note is about, so that it goes if they are erased' },
        }}
      />
    }
  />
);

export const ShiftNote = () => (
  <DetailPage
    of="GET /rh/shift-notes/{id}"
    title={(note) => `${humanize(note.shift)} shift, ${formatInstant(note.written_at)}`}
    facts={[
      'residence_id',
      'written_by',
      'needs_follow_up',
      'resident_profile_ids',
      { field: 'acknowledged_user_ids', label: 'Read by' },
      { field: 'text', label: 'Note', isWide: true },
    ]}
    actions={() => (
      <Action of="POST /rh/shift-notes/{id}/acknowledge" label="I have read this" only={[]} size="md" isPrimary />
    )}
  />
);
