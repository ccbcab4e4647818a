import { Button, Stack, Text } from '@mantine/core';
import { Link } from 'react-router';
import { Columns, Form, Page, Panel } from '../../blocks/index.ts';
import { conditionField } from './condition-input.tsx';
import { useEvents } from './events.tsx';

const ways = [
  {
    title: 'A simple rule',
    to: 'new-rule',
    action: 'Write a rule',
    text: 'When something happens, tell someone. For example: when over $500 is paid in cash, tell finance.',
  },
  {
    title: 'A workflow',
    to: 'new',
    action: 'Draw a workflow',
    text: 'Several steps, with decisions, waits, approvals, e-mail and commands. It can also start from a form, a date, a schedule or a webhook.',
  },
];

export const Create = () => (
  <Page description="A rule can grow into a workflow later.">
    <Columns least={300}>
      {ways.map(({ title, to, action, text }) => (
        <Panel key={to} title={title}>
          <Stack align="start">
            <Text size="sm">{text}</Text>
            <Button component={Link} to={`/fw/workflows/${to}`}>
              {action}
            </Button>
          </Stack>
        </Panel>
      ))}
    </Columns>
  </Page>
);

export function NewRule() {
  const { eventField, fieldsOf } = useEvents();
  return (
    <Page description="It applies to what happens from now on.">
      <Stack maw={760}>
        <Panel>
          <Form
            of="POST /fw/rules"
            submit="Switch on"
            done="The rule is on"
            initial={{ action: { type: 'notify' } }}
            goTo={({ rule_id }) => `/fw/workflows/${rule_id}`}
            fields={({ event }) => ({
              name: { isWide: true },
              event: eventField('When this happens', { takesPattern: true }),
              condition: conditionField('Only if', fieldsOf(event)),
              action: { label: 'Then tell' },
              'action.type': { input: () => <span hidden /> },
              'action.message': {
                help: `It can quote the event, as in {{ trigger.${fieldsOf(event).at(-1)?.path ?? 'field'} }}`,
              },
              'action.roles': { picker: 'role' },
              'action.user_ids': { label: 'People' },
            })}
          />
        </Panel>
      </Stack>
    </Page>
  );
}
