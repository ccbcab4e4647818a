import type { Body } from '../../api/operations.ts';
import { isRecord } from '../../api/schema.ts';

export type Workflow = Omit<Body<'POST /fw/workflows'>, 'activate'>;
export type Step = Workflow['steps'][number];
export type FormDefinition = Omit<Body<'POST /fw/forms'>, 'publish'>;
export type TableDefinition = Body<'POST /fw/decision-tables'>;

/** The API gives a definition back as it was sent, and a control keeps to the schema that it was drawn from. */
export const isShaped = <Shape>(value: unknown): value is Shape => isRecord(value);

export function shaped<Shape>(value: unknown): Shape {
  if (!isShaped<Shape>(value)) throw new Error('A definition is not an object');
  return value;
}

export const stepLabels: Readonly<Record<Step['type'], string>> = {
  condition: 'Condition',
  branch: 'Branch',
  set: 'Set variables',
  decision: 'Decision table',
  wait: 'Wait',
  wait_for_event: 'Wait for an event',
  approval: 'Approval',
  notify: 'Notification',
  email: 'E-mail',
  http: 'HTTP call',
  command: 'Command',
  query: 'Query',
};

export const nameOfStep = (step: Step) => step.name ?? stepLabels[step.type];

export function describeTrigger({ trigger }: Workflow): string {
  if (trigger.type === 'schedule') return `Schedule ${trigger.cron ?? ''}`;
  if (trigger.type === 'event') return trigger.event || 'An event';
  const words = {
    form_submitted: 'A form is handed in',
    form_updated: 'A submission changes',
    field_changed: 'A field changes',
    date: 'A date comes',
    webhook: 'A webhook arrives',
    manual: 'Someone starts it',
  };
  return words[trigger.type];
}
