import { Group, NumberInput, Select, Stack } from '@mantine/core';
import { useState } from 'react';
import { type Body, call, formatNumber, humanize, type RowOf } from '../../../blocks/index.ts';
import { keyFor } from '../codes.ts';
import { ConditionInput, fieldOptions } from '../editing/condition-input.tsx';
import { unfinished } from '../editing/conditions.ts';
import { Editor } from '../editing/editor.tsx';
import { AddButton, type InputOf, Items, Labelled } from '../editing/inputs.tsx';
import { EventSelect, usePayloadFields } from '../events.tsx';

type Definition = Body<'POST /pf/sla-definitions'>;
type Moment = Definition['starts_on'];

const MINUTE = { name: 'minute', minutes: 1 };
const HOUR = { name: 'hour', minutes: 60 };
const units = [{ name: 'day', minutes: 1440 }, HOUR, MINUTE];
const unitOf = (minutes: number) => units.find((unit) => minutes % unit.minutes === 0) ?? MINUTE;

export function durationInWords(minutes: number): string {
  const unit = unitOf(minutes);
  return `${formatNumber(minutes / unit.minutes)} ${unit.name}${minutes === unit.minutes ? '' : 's'}`;
}

function DurationInput({ label, error, value, onChange }: InputOf<number>) {
  const [unit, setUnit] = useState(value ? unitOf(value) : HOUR);
  const count = value ? value / unit.minutes : '';
  function change(amount: number | string, next = unit) {
    setUnit(next);
    onChange(Number(amount) * next.minutes || undefined);
  }
  return (
    <Group gap="xs" wrap="nowrap" align="start">
      <NumberInput
        {...{ label, error }}
        required
        hideControls
        allowDecimal={false}
        allowNegative={false}
        value={count}
        onChange={(amount) => change(amount)}
      />
      <Select
        label="Unit"
        allowDeselect={false}
        data={units.map(({ name }) => ({ value: name, label: `${humanize(name)}s` }))}
        value={unit.name}
        onChange={(chosen) =>
          change(
            count,
            units.find(({ name }) => name === chosen),
          )
        }
      />
    </Group>
  );
}

const BLANK: Moment = { event: '', id_field: '' };

function MomentInput({ moment, onChange }: { moment: Moment; onChange: (moment: Moment) => void }) {
  const fields = usePayloadFields(moment.event);
  return (
    <Stack gap="xs">
      <div className="fields">
        <EventSelect
          label="Event"
          allowDeselect={false}
          value={moment.event || null}
          onChange={(event) => onChange({ ...BLANK, event: event ?? '' })}
        />
        <Select
          label="For its"
          allowDeselect={false}
          disabled={!moment.event}
          data={fieldOptions(fields.filter(({ isId }) => isId))}
          value={moment.id_field || null}
          onChange={(name) => onChange({ ...moment, id_field: name ?? '' })}
        />
      </div>
      {moment.event && (
        <ConditionInput
          label="Only when"
          fields={fields}
          value={moment.condition}
          onChange={(condition) => onChange({ ...moment, condition })}
        />
      )}
    </Stack>
  );
}

const problemWith = ({ event, id_field, condition }: Moment) =>
  event && id_field ? unfinished(condition) : 'Choose an event, and the record in it that is timed.';

export const SlaEditor = ({ sla }: { sla?: RowOf<'GET /pf/sla-definitions'> }) => (
  <Editor<Definition>
    of="POST /pf/sla-definitions"
    label={sla ? 'Edit' : 'Add SLA'}
    title={sla && 'Edit SLA'}
    isPrimary={!sla}
    size="xl"
    only={[
      'name',
      'target_entity_type',
      'target_minutes',
      'starts_on',
      'stops_on',
      'warning_levels',
      'escalation_minutes',
      'is_active',
    ]}
    initial={sla ?? { starts_on: BLANK, stops_on: [BLANK] }}
    fields={({ target_minutes, starts_on = BLANK, stops_on = [] }) => ({
      target_entity_type: { label: 'What is timed, such as a stay' },
      target_minutes: {
        label: 'Time allowed',
        isWide: false,
        input: (input) => <DurationInput {...input} value={target_minutes} />,
      },
      starts_on: {
        input: ({ error, onChange }) => (
          <Labelled label="The clock starts on" error={error}>
            <div className="line" style={{ display: 'block' }} role="group" aria-label="Start">
              <MomentInput moment={starts_on} onChange={onChange} />
            </div>
          </Labelled>
        ),
      },
      stops_on: {
        input: ({ error, onChange }) => (
          <Labelled label="It stops on the first of" error={error} help="Each must name the same record as the start.">
            <Items noun="Stop" items={stops_on} onChange={onChange}>
              {(moment, change) => <MomentInput moment={moment} onChange={change} />}
            </Items>
            <AddButton onClick={() => onChange([...stops_on, BLANK])}>Add event</AddButton>
          </Labelled>
        ),
      },
      warning_levels: { label: 'Warn at', help: 'Percent of the time used' },
      escalation_minutes: { label: 'Escalate at', help: 'Minutes past the deadline' },
      is_active: { label: 'In use' },
    })}
    check={({ target_entity_type, starts_on, stops_on }) => ({
      target_entity_type: !keyFor(target_entity_type) && 'Use letters from A to Z.',
      starts_on: problemWith(starts_on),
      stops_on: stops_on.length === 0 ? 'Add at least one.' : stops_on.map(problemWith).find(Boolean),
    })}
    save={(given) => {
      const body = { ...given, target_entity_type: keyFor(given.target_entity_type) };
      return sla
        ? call('PUT /pf/sla-definitions/{id}', { path: { id: sla.sla_definition_id }, body, version: sla.version })
        : call('POST /pf/sla-definitions', { body });
    }}
  />
);
