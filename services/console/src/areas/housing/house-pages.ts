import { type PageEntry, picker, view } from '../../area.ts';
import { formatDate } from '../../wording.ts';

const waitlist = () => import('./waitlist.tsx');
const whereabouts = () => import('./whereabouts.tsx');
const programme = () => import('./programme.tsx');
const tests = () => import('./drug-tests.tsx');
const events = () => import('./significant-events.tsx');
const notes = () => import('./shift-notes.tsx');
const compliance = () => import('./compliance.tsx');
const reports = () => import('./reports.tsx');

type Row = readonly [path: string, label: string, permission: `${string}.${string}`, view: PageEntry['view']];

const inGroup = (group: string | undefined, ...rows: readonly Row[]): PageEntry[] =>
  rows.map(([path, label, permission, page]) => ({
    path: `/rh/${path}`,
    label,
    group,
    permission: `rh.${permission}`,
    view: page,
  }));

export const housePages: readonly PageEntry[] = [
  ...inGroup(
    undefined,
    ['waitlist-entries', 'Waitlist', 'waitlist.view', view(waitlist, 'Waitlist')],
    ['waitlist-entries/:id', 'Waitlist Entry', 'waitlist.view', view(waitlist, 'Entry')],
  ),
  ...inGroup(
    'Daily',
    ['sign-outs', 'Sign-Outs', 'sign_outs.read', view(whereabouts, 'SignOuts')],
    ['sign-outs/:id', 'Sign-Out Details', 'sign_outs.read', view(whereabouts, 'SignOut')],
    ['passes', 'Passes', 'passes.read', view(whereabouts, 'Passes')],
    ['chores', 'Chores', 'chores.read', view(programme, 'Chores')],
    ['meetings', 'Meetings', 'meetings.read', view(programme, 'Meetings')],
    ['shift-notes', 'Shift Notes', 'shift_notes.read', view(notes, 'ShiftNotes')],
    ['shift-notes/:id', 'Shift Note', 'shift_notes.read', view(notes, 'ShiftNote')],
    ['staff', 'Staff', 'staff.view', view(() => import('./staff.tsx'), 'Staff')],
    ['phases', 'Phases', 'phases.view', view(programme, 'Phases')],
  ),
  ...inGroup(
    'Safety',
    ['drug-tests', 'Drug Tests', 'drug_tests.read', view(tests, 'DrugTests')],
    ['drug-tests/:id', 'Drug Test Details', 'drug_tests.read', view(tests, 'DrugTest')],
    ['significant-events', 'Significant Events', 'significant_events.read', view(events, 'SignificantEvents')],
    ['significant-events/:id', 'Event Details', 'significant_events.read', view(events, 'SignificantEvent')],
    ['compliance-requirements', 'Compliance', 'compliance.view', view(compliance, 'Requirements')],
    ['compliance-requirements/:id', 'Requirement Details', 'compliance.view', view(compliance, 'Requirement')],
  ),
  ...inGroup(
    'Reports',
    ['reports/census', 'Census', 'reports.view', view(reports, 'Census')],
    ['reports/occupancy', 'Occupancy', 'reports.view', view(reports, 'Occupancy')],
    ['reports/length-of-stay', 'Length of Stay', 'reports.view', view(reports, 'LengthOfStay')],
    ['reports/outcomes', 'Outcomes', 'reports.view', view(reports, 'Outcomes')],
    ['reports/goals', 'Goals', 'reports.view', view(reports, 'Goals')],
  ),
  {
    path: '/rh/reports/arrears',
    label: 'Arrears',
    group: 'Reports',
    permission: 'fa.balances.view',
    view: view(reports, 'Arrears'),
  },
];

export const housePickers = {
  room_id: picker('GET /rh/rooms', 'room_id', (room) => [room.unit_label, room.room_number].filter(Boolean).join(' ')),
  phase_id: picker('GET /rh/phases', 'phase_id', (phase) => phase.name),
  pass_id: picker(
    'GET /rh/passes',
    'pass_id',
    (pass) => `${pass.destination ?? 'Pass'}, ${formatDate(pass.leaves_at)}`,
  ),
  significant_event_id: picker(
    'GET /rh/significant-events',
    'significant_event_id',
    (event) => `Event of ${formatDate(event.occurred_at)}`,
  ),
};
