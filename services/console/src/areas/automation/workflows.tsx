import { Button, Code, Stack, Text } from '@mantine/core';
import { Link } from 'react-router';
import {
  Action,
  DetailPage,
  Json,
  List,
  ListPage,
  Loaded,
  type Output,
  Panel,
  saveFile,
  Table,
  useApi,
  useCan,
} from '../../blocks/index.ts';
import { BacktestResult } from './backtest.tsx';
import { describeTrigger, shaped, type Workflow } from './definitions.ts';
import { executionColumns, executionLink } from './executions.tsx';
import { Graph } from './graph.tsx';
import { ImportWorkflow } from './import.tsx';
import { LinkButton, Versions, versionFacts } from './versions.tsx';

type Record = Output<'GET /fw/workflows/{id}'>;

export const Workflows = () => (
  <ListPage
    of="GET /fw/workflows"
    columns={[
      'name',
      'status',
      { label: 'Trigger', value: ({ definition }) => describeTrigger(shaped(definition)) },
      { label: 'Steps', value: ({ definition }) => shaped<Workflow>(definition).steps.length },
      { field: 'author_id', picker: 'user_id' },
      { field: 'saved_at', label: 'Saved' },
    ]}
    link={({ workflow_id }) => `/fw/workflows/${workflow_id}`}
    actions={
      <>
        <ImportWorkflow />
        {useCan()('fw.workflows.create') && (
          <Button component={Link} to="/fw/workflows/create">
            Create automation
          </Button>
        )}
      </>
    }
  />
);

const Backtest = ({ workflow_id, definition }: Record) => (
  <Loaded query={useApi('POST /fw/backtests', { body: { workflow_id } })}>
    {(result) => <BacktestResult workflow={shaped(definition)} result={result} />}
  </Loaded>
);

const Tests = ({ workflow_id }: Record) => (
  <List
    of="GET /fw/test-cases"
    title="Test cases"
    query={{ workflow_id }}
    columns={['name']}
    empty="No test cases yet"
    rowActions={({ test_case_id: id }) => (
      <Action of="DELETE /fw/test-cases/{id}" label="Remove" path={{ id }} isDanger />
    )}
    actions={
      <>
        <Action
          of="POST /fw/sandbox-execute"
          label="Try an input"
          fixed={{ rule_id: workflow_id }}
          result={({ rows, output_data }) => (
            <>
              <Table
                rows={rows.slice(0, 100)}
                columns={['row', 'is_triggered', 'status', { field: 'path', label: 'Steps' }]}
              />
              <Json value={output_data} />
            </>
          )}
        />
        <Action
          of="POST /fw/test-cases"
          label="Add test case"
          fixed={{ workflow_id }}
          fields={{ expected_output: { help: 'Any of is_triggered, status, path, vars and steps' } }}
        />
        <Action
          of="POST /fw/test-cases-run"
          label="Run tests"
          fixed={{ rule_id: workflow_id }}
          only={[]}
          result={({ results }) => (
            <Table rows={results} columns={['name', 'status', { field: 'error_message', label: 'Why' }]} />
          )}
        />
      </>
    }
  />
);

function Actions({ record }: { record: Record }) {
  const { workflow_id, name, live_version, latest_version } = record;
  const { type } = shaped<Workflow>(record.definition).trigger;
  return (
    <>
      {live_version && type === 'manual' && (
        <Action of="POST /fw/workflows/{id}/run" label="Run" goTo={executionLink} />
      )}
      {type === 'webhook' && (
        <Action
          of="POST /fw/workflows/{id}/webhook-secret"
          label="New secret"
          result={({ path, secret }) => (
            <Stack gap="xs">
              <Text size="sm">Send signed requests here. The secret is shown only now.</Text>
              <Code block>{`${location.origin}${path}\n${secret}`}</Code>
            </Stack>
          )}
        />
      )}
      <Action
        of="POST /fw/fw-workflow-export"
        label="Export"
        done="Exported"
        fixed={{ workflow_id }}
        initial={{ bundle: true }}
        fields={{ bundle: { label: 'With its forms, decision tables and approval chains' } }}
        onDone={(answer) => saveFile(`${name}.json`, JSON.stringify(answer, null, 2))}
      />
      {live_version && <Action of="POST /fw/workflows/{id}/deactivate" label="Switch off" record={record} />}
      {live_version !== latest_version && (
        <Action
          of="POST /fw/workflows/{id}/activate"
          label={`Switch on version ${latest_version}`}
          record={record}
          only={[]}
        />
      )}
      <LinkButton to={`/fw/workflows/${workflow_id}/edit`} permission="fw.workflows.update" label="Edit" />
    </>
  );
}

export const WorkflowDetails = () => (
  <DetailPage
    of="GET /fw/workflows/{id}"
    title={({ name }) => name}
    description={({ definition }) => shaped<Workflow>(definition).description}
    facts={versionFacts}
    actions={(record) => <Actions record={record} />}
    tabs={(record) => [
      {
        label: 'Executions',
        permission: 'fw.executions.view',
        content: (
          <List
            of="GET /fw/executions"
            query={{ workflow_id: record.workflow_id }}
            columns={executionColumns}
            link={executionLink}
            empty="It has not run yet"
          />
        ),
      },
      ...(['manual', 'webhook'].includes(shaped<Workflow>(record.definition).trigger.type)
        ? []
        : [{ label: 'Backtest', permission: 'fw.workflows.update', content: <Backtest {...record} /> }]),
      { label: 'Tests', content: <Tests {...record} /> },
      { label: 'Versions', content: <Versions of="GET /fw/workflows/{id}/versions" /> },
    ]}
  >
    {({ definition }) => (
      <Panel title="Steps" isFlush>
        <Graph workflow={shaped(definition)} />
      </Panel>
    )}
  </DetailPage>
);
