import { Button, Group, Select, Stack } from '@mantine/core';
import { useMutation, useQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { announce, call, Dialog, Loaded, Notice, refreshAll } from '../../blocks/index.ts';
import { type Service, useServices } from './deployment.ts';
import { isUnfinished, type Task, TaskProgress } from './task-progress.tsx';

interface Preview {
  readonly core: string;
  readonly task: Task;
  /** Starts the real thing. */
  readonly start: () => Promise<Task>;
}

interface Props {
  readonly label: string;
  /** A form that starts a dry run, and hands it over with the way to start the real one. */
  readonly form: (service: Service, onPreview: (task: Task, start: Preview['start']) => void) => ReactNode;
  readonly describe: (preview: Task) => ReactNode;
}

function Outcome({
  preview,
  label,
  describe,
  onClose,
}: Pick<Props, 'label' | 'describe'> & { preview: Preview; onClose: () => void }) {
  const path = { core: preview.core, id: preview.task.task_id };
  const { data: task = preview.task, error } = useQuery({
    queryKey: ['preview', path],
    queryFn: () => call('GET /{core}/ops/tasks/{id}', { path }),
    refetchInterval: ({ state }) => (!state.data || isUnfinished(state.data)) && 800,
  });
  const start = useMutation({
    mutationFn: preview.start,
    onSuccess() {
      announce('Started');
      onClose();
      void refreshAll();
    },
  });
  const failure = (start.error ?? error)?.message ?? task.error;
  return (
    <Stack>
      {task.status === 'done' ? describe(task) : <TaskProgress task={task} />}
      {failure && <Notice tone="bad">{failure}</Notice>}
      <Group justify="end" gap="xs">
        <Button variant="default" onClick={onClose}>
          Cancel
        </Button>
        <Button disabled={task.status !== 'done'} loading={start.isPending} onClick={() => start.mutate()}>
          {label}
        </Button>
      </Group>
    </Stack>
  );
}

function Steps({ form, ...outcome }: Props & { onClose: () => void }) {
  const services = useServices();
  const [core, setCore] = useState<string | null>(null);
  const [preview, setPreview] = useState<Preview>();
  if (preview) return <Outcome {...outcome} preview={preview} />;
  return (
    <Loaded query={services}>
      {({ items }) => {
        const service = items.find((each) => each.core === core) ?? items[0];
        return (
          service && (
            <Stack key={service.core}>
              <Select
                label="Service"
                required
                allowDeselect={false}
                data={items.map((each) => ({ value: each.core, label: each.service }))}
                value={service.core}
                onChange={setCore}
              />
              {form(service, (task, start) => setPreview({ core: service.core, task, start }))}
            </Stack>
          )
        );
      }}
    </Loaded>
  );
}

/** A task that can be started only after its dry run has been seen. */
export function Rehearsal(props: Props) {
  const [isOpen, setIsOpen] = useState(false);
  const close = () => setIsOpen(false);
  return (
    <>
      <Button variant="default" aria-haspopup="dialog" onClick={() => setIsOpen(true)}>
        {props.label}
      </Button>
      {isOpen && (
        <Dialog title={props.label} onClose={close}>
          <Steps {...props} onClose={close} />
        </Dialog>
      )}
    </>
  );
}
