import './automation.css';
import { ActionIcon, Button, Group, Stack, Text, TextInput } from '@mantine/core';
import { ArrowUp, Plus, X } from 'lucide-react';
import { Fields, Panel, useCan } from '../../blocks/index.ts';
import { shaped, type TableDefinition } from './definitions.ts';
import { partOf, type Saved, useDraft } from './draft.tsx';

type Rule = TableDefinition['rules'][number];

/** Keeps each cell under its column as columns come and go. */
function cellsAfter(
  before: readonly object[],
  after: readonly object[],
  cells: readonly string[],
  blank: string,
): string[] {
  return after.map((column, index) => cells[before.length === after.length ? index : before.indexOf(column)] ?? blank);
}

export function TableEditor({ initial, saved }: { initial: TableDefinition; saved?: Saved }) {
  const editing = useDraft({
    create: 'POST /fw/decision-tables',
    update: 'PUT /fw/decision-tables/{id}',
    idField: 'table_id',
    saved,
    initial,
  });
  const { schema, draft, change, problems } = editing;
  const { inputs, outputs, rules } = draft;
  const mayEdit = useCan()(saved ? 'fw.decision_tables.update' : 'fw.decision_tables.create');
  function changeColumns(value: unknown) {
    const next = shaped<TableDefinition>(value);
    const moved = rules.map((rule) => ({
      ...rule,
      tests: cellsAfter(inputs, next.inputs, rule.tests, '-'),
      results: cellsAfter(outputs, next.outputs, rule.results, ''),
    }));
    change({ ...next, rules: moved });
  }
  const cells = (rule: Rule, row: number, part: 'tests' | 'results', columns: readonly { name: string }[]) =>
    rule[part].map((cell, column) => (
      <td key={column} data-result={part === 'results' || undefined}>
        <TextInput
          aria-label={`Rule ${row + 1}, ${columns[column]?.name}`}
          classNames={{ input: 'code' }}
          readOnly={!mayEdit}
          error={problems[`rules.${row}.${part}.${column}`]}
          value={cell}
          onChange={({ target }) =>
            change({ rules: rules.with(row, { ...rule, [part]: rule[part].with(column, target.value) }) })
          }
        />
      </td>
    ));

  return (
    <>
      {editing.notice}
      <Panel
        title="Rules"
        actions={
          mayEdit && (
            <Button size="xs" loading={editing.isSaving} onClick={() => editing.save()}>
              {saved ? 'Save new version' : 'Save'}
            </Button>
          )
        }
      >
        <Stack gap="xs">
          <div className="rule-grid">
            <table>
              <thead>
                <tr>
                  <th>No.</th>
                  {inputs.map(({ name }, index) => (
                    <th key={index}>If {name}</th>
                  ))}
                  {outputs.map(({ name }, index) => (
                    <th key={index} data-result>
                      Then {name}
                    </th>
                  ))}
                  <th colSpan={2}>Note</th>
                </tr>
              </thead>
              <tbody>
                {rules.map((rule, row) => (
                  <tr key={row}>
                    <th scope="row">{row + 1}</th>
                    {cells(rule, row, 'tests', inputs)}
                    {cells(rule, row, 'results', outputs)}
                    <td>
                      <TextInput
                        aria-label={`Rule ${row + 1}, note`}
                        value={rule.note ?? ''}
                        onChange={({ target }) => change({ rules: rules.with(row, { ...rule, note: target.value }) })}
                      />
                    </td>
                    <td>
                      <Group gap={0} wrap="nowrap">
                        <ActionIcon
                          variant="subtle"
                          color="gray"
                          aria-label={`Move rule ${row + 1} up`}
                          onClick={() =>
                            change({ rules: rules.toSpliced(row, 1).toSpliced(Math.max(0, row - 1), 0, rule) })
                          }
                        >
                          <ArrowUp size={16} />
                        </ActionIcon>
                        <ActionIcon
                          variant="subtle"
                          color="gray"
                          aria-label={`Remove rule ${row + 1}`}
                          onClick={() => change({ rules: rules.toSpliced(row, 1) })}
                        >
                          <X size={16} />
                        </ActionIcon>
                      </Group>
                    </td>
                  </tr>
                ))}
              </tbody>
            </table>
          </div>
          <Group gap="sm">
            <Button
              variant="default"
              size="xs"
              leftSection={<Plus size={14} />}
              onClick={() =>
                change({ rules: [...rules, { tests: inputs.map(() => '-'), results: outputs.map(() => '') }] })
              }
            >
              Add rule
            </Button>
            <Text size="xs" c="dimmed">
              Cells are FEEL: <code>{'< 250'}</code>, <code>[1..5]</code>, <code>"a", "b"</code>, or <code>-</code> for
              anything.
            </Text>
          </Group>
        </Stack>
      </Panel>
      <Panel title="Name and columns">
        <Fields
          schema={partOf(schema, 'name', 'hit_policy', 'aggregation', 'inputs', 'outputs')}
          fields={{
            hit_policy: { label: 'When several rules match' },
            'outputs.default_result': { label: 'If none matches', isWide: false },
          }}
          problems={problems}
          value={draft}
          onChange={changeColumns}
        />
      </Panel>
    </>
  );
}
