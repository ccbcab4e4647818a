import { Accordion, Button, Group, Stack, Text } from '@mantine/core';
import { Plus } from 'lucide-react';
import { useState } from 'react';
import { useParams } from 'react-router';
import { Columns, Empty, Fields, humanize, Loaded, Page, Panel, useApi } from '../../blocks/index.ts';
import { Questions } from './answers.tsx';
import { conditionField } from './condition-input.tsx';
import { type FormDefinition, shaped } from './definitions.ts';
import { partOf, type Saved, useDraft } from './draft.tsx';
import { testableAnswers } from './step-fields.tsx';

type Question = FormDefinition['fields'][number];

const RULES: Readonly<Record<Question['field_type'], readonly string[]>> = {
  text: ['minLength', 'maxLength', 'pattern'],
  number: ['min', 'max', 'decimals'],
  date: ['minDate', 'maxDate'],
  boolean: [],
  select: [],
  multi_select: [],
};

const keyFrom = (label = '') =>
  label
    .toLowerCase()
    .replace(/[^a-z0-9]+/g, '_')
    .replace(/^[^a-z]+|_$/g, '')
    .slice(0, 64);

function Builder({ initial, saved }: { initial: FormDefinition; saved?: Saved }) {
  const whole = ['fields.show_if', 'fields.hide_if', 'rules.conditions'];
  const editing = useDraft({
    create: 'POST /fw/forms',
    update: 'PUT /fw/forms/{id}',
    idField: 'form_id',
    whole,
    saved,
    initial,
  });
  const { schema, draft, change, problems } = editing;
  const [open, setOpen] = useState<string | null>(saved ? null : '0');
  const [answers, setAnswers] = useState({});
  const questionSchema = schema.properties?.fields?.items ?? {};
  const testable = [...new Map(testableAnswers(draft).map((each) => [each.path, each])).values()];
  const fields = {
    'fields.field_label': { label: 'Question', isWide: true },
    'fields.field_type': { label: 'Kind of answer' },
    'fields.field_key': { label: 'Name in workflows' },
    'fields.is_required': { label: 'Required' },
    'fields.validation_rules': { label: 'Limits' },
    'fields.options.is_active': { isHidden: true },
    'fields.show_if': conditionField('Ask only if', testable),
    'signatures.roles': { picker: 'role', help: 'Empty: whoever hands it in' },
    'rules.field_name': { label: 'Question', options: testable.map(({ path }) => ({ value: path, label: path })) },
    'rules.conditions': conditionField('When', testable),
  };

  function edit(index: number, before: Question, next: Question) {
    // The name follows the wording until it has been saved, or changed by hand.
    const follows =
      next.field_label !== before.field_label &&
      before.field_key === keyFrom(before.field_label) &&
      !initial.fields.some(({ field_key }) => field_key && field_key === before.field_key);
    const reset =
      next.field_type === before.field_type
        ? {}
        : {
            validation_rules: undefined,
            default_value: undefined,
            options: next.field_type.endsWith('select') ? next.options : undefined,
          };
    change({
      fields: draft.fields.with(index, {
        ...next,
        ...reset,
        field_key: follows ? keyFrom(next.field_label) : next.field_key,
      }),
    });
  }
  function schemaFor({ field_type }: Question) {
    const more = field_type.endsWith('select') ? ['options'] : RULES[field_type].length > 0 ? ['validation_rules'] : [];
    const validation_rules = partOf(questionSchema.properties?.validation_rules ?? {}, ...RULES[field_type]);
    const narrowed = { ...questionSchema, properties: { ...questionSchema.properties, validation_rules } };
    return partOf(narrowed, 'field_label', 'field_type', 'field_key', 'help_text', 'is_required', 'show_if', ...more);
  }
  function rearrange(next: readonly Question[], opened?: number) {
    change({ fields: next });
    setOpen(opened === undefined ? null : String(opened));
  }

  return (
    <Page
      title={saved && `Edit ${initial.name}`}
      actions={
        <>
          <Button variant="default" disabled={editing.isSaving} onClick={() => editing.save()}>
            Save draft
          </Button>
          <Button loading={editing.isSaving} onClick={() => editing.save({ publish: true })}>
            Save and publish
          </Button>
        </>
      }
    >
      {editing.notice}
      <Columns least={400}>
        <Stack>
          <Panel>
            <Fields
              schema={partOf(schema, 'name', 'description')}
              value={draft}
              onChange={change}
              fields={{ name: { isWide: true } }}
              problems={problems}
            />
          </Panel>
          <Panel
            title="Questions"
            isFlush
            actions={
              <Button
                size="xs"
                variant="default"
                leftSection={<Plus size={14} />}
                onClick={() => rearrange([...draft.fields, blankQuestion], draft.fields.length)}
              >
                Add question
              </Button>
            }
          >
            <Accordion value={open} onChange={setOpen} transitionDuration={0}>
              {draft.fields.map((question, index) => (
                <Accordion.Item key={index} value={String(index)}>
                  <Accordion.Control>
                    <Text
                      span
                      size="sm"
                      fw={550}
                      c={editing.hasProblemAt(`fields.${index}`) ? 'var(--bad)' : undefined}
                    >
                      {question.field_label || 'New question'}
                    </Text>{' '}
                    <Text span size="xs" c="dimmed">
                      {humanize(question.field_type)}
                    </Text>
                  </Accordion.Control>
                  <Accordion.Panel>
                    {open === String(index) && (
                      <Stack>
                        <Fields
                          path={`fields.${index}`}
                          schema={schemaFor(question)}
                          value={question}
                          onChange={(next) => edit(index, question, shaped(next))}
                          fields={fields}
                          problems={problems}
                        />
                        <Group gap="xs" justify="end">
                          <Button
                            size="xs"
                            variant="default"
                            disabled={index === 0}
                            onClick={() =>
                              rearrange(draft.fields.toSpliced(index, 1).toSpliced(index - 1, 0, question), index - 1)
                            }
                          >
                            Move up
                          </Button>
                          <Button
                            size="xs"
                            variant="default"
                            c="var(--bad)"
                            onClick={() => rearrange(draft.fields.toSpliced(index, 1))}
                          >
                            Remove question
                          </Button>
                        </Group>
                      </Stack>
                    )}
                  </Accordion.Panel>
                </Accordion.Item>
              ))}
            </Accordion>
          </Panel>
          <Panel>
            <Fields
              schema={partOf(schema, 'signatures', 'rules')}
              value={draft}
              onChange={change}
              fields={fields}
              problems={problems}
            />
          </Panel>
        </Stack>
        <Panel title="Preview">
          {!draft.fields.some(({ field_label }) => field_label) && (
            <Empty title="Questions appear here as you write them" />
          )}
          <Questions
            form={{ ...draft, fields: draft.fields.filter(({ field_label }) => field_label) }}
            answers={answers}
            onChange={setAnswers}
          />
        </Panel>
      </Columns>
    </Page>
  );
}

const blankQuestion: Question = { field_key: '', field_label: '', field_type: 'text' };

export const NewForm = () => <Builder initial={{ name: '', fields: [blankQuestion] }} />;

export function EditForm() {
  const { id = '' } = useParams();
  return (
    <Loaded query={useApi('GET /fw/forms/{id}', { path: { id } })}>
      {({ definition, version }) => <Builder key={id} initial={shaped(definition)} saved={{ id, version }} />}
    </Loaded>
  );
}
