import { ListPage, type RowOf, Status, type Tone, useApi } from '../../../blocks/index.ts';
import { codeInWords } from '../codes.ts';
import { RecordName } from './record-name.tsx';
import { durationInWords, SlaEditor } from './sla-editor.tsx';

export const Definitions = () => (
  <ListPage
    of="GET /pf/sla-definitions"
    description="Time limits that one event starts and another stops. They run round the clock."
    columns={[
      'name',
      { label: 'Starts on', value: ({ starts_on }) => codeInWords(starts_on.event) },
      { label: 'Stops on', value: ({ stops_on }) => stops_on.map(({ event }) => codeInWords(event)) },
      {
        field: 'target_minutes',
        label: 'Time allowed',
        as: 'text',
        render: ({ target_minutes }) => durationInWords(target_minutes),
      },
      { label: 'Status', value: ({ is_active = true }) => (is_active ? 'active' : 'not_in_use'), as: 'status' },
    ]}
    link={({ sla_definition_id }) => `/pf/sla-instances?sla_definition_id=${sla_definition_id}`}
    empty="No SLAs yet"
    rowActions={(sla) => <SlaEditor sla={sla} />}
    actions={<SlaEditor />}
  />
);

type Clock = RowOf<'GET /pf/sla-instances'>;

const tones: Partial<Record<Clock['status'], Tone>> = { met: 'good', missed: 'bad' };

function Timed({ clock }: { clock: Clock }) {
  // An organization has at most 100.
  const { data } = useApi('GET /pf/sla-definitions', { query: { page_size: 100 } });
  const sla = data?.sla_definitions.find(({ sla_definition_id }) => sla_definition_id === clock.sla_definition_id);
  return data ? (
    <RecordName field={sla?.starts_on.id_field ?? ''} id={clock.target_entity_id} />
  ) : (
    <span aria-busy>…</span>
  );
}

export const Clocks = () => (
  <ListPage
    of="GET /pf/sla-instances"
    columns={[
      { label: 'Record', render: (clock) => <Timed clock={clock} /> },
      { field: 'sla_definition_id', label: 'SLA' },
      { field: 'status', render: ({ status }) => <Status value={status} tone={tones[status]} /> },
      'started_at',
      { field: 'deadline_at', label: 'Deadline' },
      { field: 'completed_at', label: 'Stopped' },
    ]}
    filters={['sla_definition_id', 'status']}
    empty="No clock has started yet"
  />
);
