import { Button, Menu, Stack, Text } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import { Plus } from 'lucide-react';
import { useState } from 'react';
import { useParams } from 'react-router';
import { shapeOf, startingValue } from '../../blocks/form/values.ts';
import { Columns, call, Dialog, Fields, Loaded, Page, Panel, useApi } from '../../blocks/index.ts';
import { BacktestResult } from './backtest.tsx';
import { type Step, shaped, stepLabels, type Workflow } from './definitions.ts';
import { partOf, type Saved, useDraft } from './draft.tsx';
import { Graph } from './graph.tsx';
import { useStepFields } from './step-fields.tsx';
import { connect, edgeFrom, freeId, ordered, remove, TRIGGER, wired } from './wiring.ts';

function Editor({ initial, saved }: { initial: Workflow; saved?: Saved }) {
  const editing = useDraft<Workflow>({
    create: 'POST /fw/workflows',
    update: 'PUT /fw/workflows/{id}',
    idField: 'workflow_id',
    whole: ['trigger.condition', 'steps.condition', 'steps.cases.condition'],
    saved,
    initial: { ...initial, steps: wired(initial.steps) },
  });
  const { schema, draft, change, problems } = editing;
  const [chosen, setChosen] = useState(TRIGGER);
  const index = draft.steps.findIndex(({ id }) => id === chosen);
  const step = draft.steps[index];
  const fields = useStepFields(draft, step);
  const stepSchema = schema.properties?.steps?.items ?? {};
  const inOrder = () => ({ ...draft, steps: ordered(wired(draft.steps)) });
  const backtest = useMutation({
    mutationFn: (workflow: Workflow) => call('POST /fw/backtests', { body: { workflow } }),
    onError: editing.onError,
  });

  function add(type: string) {
    const id = freeId(draft.steps, type);
    change({ steps: [...draft.steps, startingValue(stepSchema, { type, id, after: edgeFrom(draft.steps, chosen) })] });
    setChosen(id);
  }
  function tryOnPast() {
    const workflow = editing.complete(inOrder());
    if (workflow) backtest.mutate(workflow);
  }
  function markOf(id: string) {
    const paths = id === TRIGGER ? ['trigger'] : [`steps.${draft.steps.findIndex((each) => each.id === id)}`];
    return paths.some(editing.hasProblemAt) ? ({ note: 'Needs attention', tone: 'bad' } as const) : undefined;
  }

  const own = shapeOf(stepSchema, step);
  const wiringLast = Object.keys(own.properties ?? {}).toSorted(
    (a, b) => Number(a === 'after') - Number(b === 'after'),
  );
  const shared = { fields, problems };
  return (
    <Page
      title={saved && `Edit ${initial.name}`}
      description="It acts with the rights of whoever saves it."
      actions={
        <>
          <Button variant="default" loading={backtest.isPending} onClick={tryOnPast}>
            Backtest
          </Button>
          <Button variant="default" disabled={editing.isSaving} onClick={() => editing.save({}, inOrder())}>
            Save draft
          </Button>
          <Button loading={editing.isSaving} onClick={() => editing.save({ activate: true }, inOrder())}>
            Save and switch on
          </Button>
        </>
      }
    >
      {editing.notice}
      <Columns least={400}>
        <Panel
          title="Steps"
          isFlush
          actions={
            <Menu position="bottom-end">
              <Menu.Target>
                <Button size="xs" variant="default" leftSection={<Plus size={14} />}>
                  Add step
                </Button>
              </Menu.Target>
              <Menu.Dropdown>
                {Object.entries(stepLabels).map(([type, label]) => (
                  <Menu.Item key={type} onClick={() => add(type)}>
                    {label}
                  </Menu.Item>
                ))}
              </Menu.Dropdown>
            </Menu>
          }
        >
          <Text size="xs" c={problems.steps ? 'var(--bad)' : 'dimmed'} px="md" py="xs">
            A new step follows the chosen one. Drag between two dots to join steps.
          </Text>
          <Graph
            workflow={draft}
            chosen={chosen}
            markOf={markOf}
            onChoose={setChosen}
            onConnect={(source, target) => change({ steps: connect(draft.steps, source, target) })}
          />
        </Panel>
        {step ? (
          <Panel
            title={stepLabels[step.type]}
            actions={
              <Button
                size="xs"
                variant="default"
                c="var(--bad)"
                onClick={() => change({ steps: remove(draft.steps, step.id) })}
              >
                Remove step
              </Button>
            }
          >
            <Stack>
              <Fields
                {...shared}
                key={step.id}
                path={`steps.${index}`}
                schema={partOf(own, ...wiringLast)}
                value={step}
                onChange={(next) => change({ steps: draft.steps.with(index, shaped<Step>(next)) })}
              />
              <Text size="xs" c="dimmed">
                Later steps find its output under <code>steps.{step.id}</code>.
              </Text>
            </Stack>
          </Panel>
        ) : (
          <Panel title="Name and trigger">
            <Stack>
              <Fields
                {...shared}
                schema={partOf(schema, 'name', 'description', 'trigger')}
                value={draft}
                onChange={change}
              />
              <details className="section" open={['limits', 'deadline'].some(editing.hasProblemAt) || undefined}>
                <summary>Deadline and limits</summary>
                <Fields {...shared} schema={partOf(schema, 'deadline', 'limits')} value={draft} onChange={change} />
              </details>
            </Stack>
          </Panel>
        )}
      </Columns>
      {!backtest.isIdle && !backtest.isPending && (
        <Dialog title="What it would have done" size="xl" onClose={backtest.reset}>
          {backtest.data ? (
            <BacktestResult workflow={draft} result={backtest.data} />
          ) : (
            <Text role="alert">{backtest.error.message}</Text>
          )}
        </Dialog>
      )}
    </Page>
  );
}

export const NewWorkflow = () => <Editor initial={{ name: '', trigger: { type: 'event', event: '' }, steps: [] }} />;

export function EditWorkflow() {
  const { id = '' } = useParams();
  return (
    <Loaded query={useApi('GET /fw/workflows/{id}', { path: { id } })}>
      {({ definition, version }) => <Editor key={id} initial={shaped(definition)} saved={{ id, version }} />}
    </Loaded>
  );
}
