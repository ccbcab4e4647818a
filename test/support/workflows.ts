import { Fault } from '@hearth/platform';
import type { ApiClient } from '@hearth/platform/runtime';
import { eventually } from '@hearth/platform/testing';

interface Execution {
  readonly execution_id: string;
  readonly status: string;
  readonly steps: readonly { step_id: string; outcome?: string }[];
}

/** Saves a workflow, by default a manual one, and switches it on. */
export async function activeWorkflow(api: ApiClient, workflow: object) {
  const body = { name: 'Test', trigger: { type: 'manual' }, activate: true, ...workflow };
  const { workflow_id: id } = await api.post<{ workflow_id: string }>('/fw/workflows', body);
  return {
    id,
    run: (input: object = {}) => api.post<Execution>(`/fw/workflows/${id}/run`, { input }),
    /** Earliest first. */
    executions: async () =>
      (await api.get<{ executions: Execution[] }>(`/fw/executions?workflow_id=${id}`)).executions.reverse(),
  };
}

/** Waits until an execution has this status. */
export const reaches = (api: ApiClient, { execution_id }: Pick<Execution, 'execution_id'>, status: string) =>
  eventually(async () => {
    const found = await api.get<Execution>(`/fw/executions/${execution_id}`);
    if (found.status !== status)
      throw new Fault(`The execution is ${JSON.stringify({ ...found, definition: undefined })}`);
    return found;
  });

export const pathOf = ({ steps }: Execution) =>
  steps.map(({ step_id, outcome }) => `${step_id}:${outcome ?? ''}`).join(' ');

export const setStep = (id: string, expression = '1') => ({ type: 'set', id, variables: [{ name: id, expression }] });

export const addSiteStep = (id: string, name: string) => ({
  type: 'command',
  id,
  operation: 'POST /pf/sites',
  body: { name, time_zone: 'UTC' },
});

/** What workflows of this name have told someone, earliest first. */
export async function toldBy(api: ApiClient, name = 'Test'): Promise<string[]> {
  const { notifications } = await api.get<{ notifications: { title: string; message: string }[] }>(
    '/pf/notifications?page_size=100',
  );
  return notifications.flatMap(({ title, message }) => (title === name ? [message] : [])).reverse();
}
