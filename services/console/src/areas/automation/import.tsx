import { Button, FileInput, Select, Stack } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import { useState } from 'react';
import { useNavigate } from 'react-router';
import { type Body, call, Dialog, humanize, Notice, refreshAll, Table, useCan } from '../../blocks/index.ts';

type Request = Body<'POST /fw/fw-workflow-import'>;
const resolutions = ['rename', 'skip', 'overwrite'] as const;

async function packageIn(file: File): Promise<Request['package']> {
  try {
    return JSON.parse(await file.text());
  } catch {
    throw new Error('This is not a file that Export made.');
  }
}

/** Every choice is tried as a dry run, so the table always shows what Import would do. */
function Importing() {
  const navigate = useNavigate();
  const run = useMutation({
    mutationFn: async ({ file, ...rest }: Omit<Request, 'package'> & { file: File }) =>
      call('POST /fw/fw-workflow-import', { body: { ...rest, package: await packageIn(file) } }),
    async onSuccess({ import_log_id, items }) {
      if (!import_log_id) return;
      await refreshAll();
      await navigate(`/fw/workflows/${items.at(-1)?.target_id}`);
    },
  });
  const { data, variables } = run;
  return (
    <Stack>
      <FileInput
        label="File"
        placeholder="Choose an exported workflow"
        accept=".json"
        onChange={(file) => file && run.mutate({ file, mode: 'dry_run' })}
      />
      {run.error && <Notice tone="bad">{run.error.message}</Notice>}
      {data && variables && (
        <Table
          rows={data.items}
          columns={[
            'name',
            { field: 'kind', as: 'choice' },
            {
              label: 'Action',
              render: ({ action, name, source_id }) =>
                action === 'create' ? (
                  'Create'
                ) : (
                  <Select
                    aria-label={`What to do with ${name}`}
                    placeholder="The name is taken"
                    data={resolutions.map((value) => ({ value, label: humanize(value) }))}
                    value={action === 'conflict' ? null : action}
                    onChange={(chosen) => {
                      const choice = resolutions.find((each) => each === chosen);
                      if (choice)
                        run.mutate({
                          ...variables,
                          mode: 'dry_run',
                          resolution: { ...variables.resolution, [source_id]: choice },
                        });
                    }}
                  />
                ),
            },
            'problem',
          ]}
        />
      )}
      <Button
        ml="auto"
        disabled={!data?.success}
        loading={run.isPending}
        onClick={() => variables && run.mutate({ ...variables, mode: 'apply' })}
      >
        Import
      </Button>
    </Stack>
  );
}

export function ImportWorkflow() {
  const [isOpen, setIsOpen] = useState(false);
  return (
    useCan()('fw.workflows.import') && (
      <>
        <Button variant="default" aria-haspopup="dialog" onClick={() => setIsOpen(true)}>
          Import
        </Button>
        {isOpen && (
          <Dialog title="Import a workflow" onClose={() => setIsOpen(false)}>
            <Importing />
          </Dialog>
        )}
      </>
    )
  );
}
