import type { FieldOptions } from '../../../blocks/form/field-options.ts';
import { Action, type Column, DetailPage, ListPage, type Output } from '../../../blocks/index.ts';
import { oneLine } from '../editing/inputs.tsx';
import { Secret } from '../editing/secret.tsx';
import { EventsInput } from '../events.tsx';
import { DeliveriesTo } from './deliveries.tsx';

type Target = Output<'GET /pf/endpoints/{id}'>;

const link = ({ endpoint_id }: { endpoint_id: string }) => `/pf/endpoints/${endpoint_id}`;

const events: FieldOptions = { isRequired: true, input: (input) => <EventsInput {...input} /> };
const message = {
  label: 'Message',
  help: "By default, the event's headline. A name in braces, such as {discharge_type}, is filled in from the event.",
};

const shown = ({ secret }: { secret: string }) => (
  <Secret text={secret}>The receiver checks each delivery's signature with it, by Standard Webhooks.</Secret>
);

const facts: Column<Target>[] = [
  'kind',
  { field: 'host', isWide: true },
  { label: 'Status', value: ({ is_active }) => (is_active ? 'active' : 'switched_off'), as: 'status' },
  { field: 'events', as: 'code', isWide: true },
];

const AddChannel = () => (
  <Action
    of="POST /pf/channels"
    label="Add chat channel"
    initial={{ kind: 'slack' }}
    only={['name', 'kind', 'url', 'team_id', 'team_channel_id', 'events', 'message_template']}
    fields={({ kind }) => ({
      kind: { label: 'Service' },
      url: oneLine('Address', "Of the channel's incoming webhook. It is kept secret."),
      team_id: { ...oneLine('Team ID', "The groupId in the channel's link"), isHidden: kind !== 'teams' },
      team_channel_id: { ...oneLine('Channel ID', 'Such as 19:abc123@thread.tacv2'), isHidden: kind !== 'teams' },
      events,
      message_template: message,
    })}
    goTo={link}
  />
);

export const Endpoints = () => (
  <ListPage
    of="GET /pf/endpoints"
    description="Have events sent to a system of yours, or announced in Teams or Slack. They hold nobody's name."
    columns={['name', ...facts]}
    filters={['kind']}
    link={link}
    empty="No webhooks or channels yet"
    actions={
      <>
        <AddChannel />
        <Action
          of="POST /pf/webhooks"
          label="Add webhook"
          isPrimary
          fields={{ name: { isWide: true }, url: oneLine('Address', 'Where each event is posted'), events }}
          result={shown}
        />
      </>
    }
  />
);

const EndpointActions = ({ endpoint }: { endpoint: Target }) => (
  <>
    <Action
      of="PATCH /pf/endpoints/{id}"
      label="Edit"
      record={endpoint}
      only={['name', 'url', 'events', ...(endpoint.kind === 'webhook' ? [] : (['message_template'] as const))]}
      fields={{
        name: { isWide: true },
        url: oneLine('New address', `Leave it blank to keep the one at ${endpoint.host}.`, false),
        events,
        message_template: message,
      }}
    />
    <Action
      of="PATCH /pf/endpoints/{id}"
      label={endpoint.is_active ? 'Switch off' : 'Switch on'}
      size="md"
      only={[]}
      fixed={{ is_active: !endpoint.is_active }}
    >
      What happens while it is off is not sent later.
    </Action>
    {endpoint.kind === 'webhook' && (
      <Action
        of="POST /pf/endpoints/{id}/secret-rotation"
        label="Rotate secret"
        fields={{ overlap_minutes: { label: 'Minutes that the old one signs too', isWide: true } }}
        result={shown}
      />
    )}
    <Action
      of="DELETE /pf/endpoints/{id}"
      label="Delete"
      size="md"
      isDanger
      done="Deleted"
      goTo={() => '/pf/endpoints'}
    >
      Nothing more is sent to {endpoint.name}, not even what is waiting.
    </Action>
  </>
);

export const Endpoint = () => (
  <DetailPage
    of="GET /pf/endpoints/{id}"
    title={({ name }) => name}
    description={({ message_template }) => message_template && `Says: ${message_template}`}
    facts={facts}
    actions={(endpoint) => <EndpointActions endpoint={endpoint} />}
  >
    {({ endpoint_id }) => <DeliveriesTo endpoint_id={endpoint_id} />}
  </DetailPage>
);
