import type { ReactNode } from 'react';
import {
  Action,
  ApiError,
  Download,
  Empty,
  humanize,
  List,
  ListPage,
  Page,
  useApi,
  useSettings,
  useToday,
} from '../../blocks/index.ts';
import { confirming, patient } from './parts.tsx';

const signal = { field: 'signal_type', label: 'Signal', as: 'choice' } as const;
const recipient = { field: 'recipient_user_id', label: 'Recipient' } as const;
const deadline = { field: 'sla_deadline_at', label: 'Deadline' } as const;
const timeliness = { field: 'sla_status', label: 'Timeliness' } as const;

/** Stands in for a page while the kill switch is off. */
function WhileOn({ children }: { children: ReactNode }) {
  const { error, isPending } = useApi('GET /cl/notifications', { query: { page_size: 1 } });
  const isOff = error instanceof ApiError && error.code === 'CLINICAL_NOTIFICATIONS_OFF';
  return isOff || isPending ? <Page>{isOff && <Empty title="Feature unavailable" />}</Page> : children;
}

export const Alerts = () => (
  <WhileOn>
    <ListPage
      of="GET /cl/notifications"
      description="An alert that nobody acknowledges by its deadline goes to the next role."
      everyMs={15_000}
      columns={[signal, 'severity', patient, recipient, deadline, timeliness]}
      empty="No alerts"
      rowActions={({ notification_id: id }) => (
        <Action of="POST /cl/notifications/{id}/acknowledge" label="Acknowledge" path={{ id }} {...confirming} />
      )}
    />
  </WhileOn>
);

const policyFields = {
  sla_seconds: { label: 'Seconds to acknowledge' },
  dedup_window_seconds: { label: 'Seconds in which a repeat is dropped' },
};

export const Policies = () => (
  <WhileOn>
    <Page description="Hearth's own signals have a standard policy until you write one.">
      <List
        of="GET /cl/notification-policies"
        title="Policies"
        columns={[
          signal,
          { field: 'sla_seconds', label: 'Seconds to acknowledge' },
          { field: 'dedup_window_seconds', label: 'Repeat window' },
          { label: 'Rules', value: (policy) => policy.severity_rules.length },
          'is_active',
        ]}
        empty="No policies"
        actions={
          <Action
            of="POST /cl/notification-policies"
            label="New policy"
            size="xl"
            isPrimary
            initial={{ is_active: true }}
            fields={policyFields}
          />
        }
        rowActions={(policy) => (
          <>
            <Action
              of="PATCH /cl/notification-policies/{id}"
              label="Edit"
              size="xl"
              path={{ id: policy.notification_policy_id }}
              record={policy}
              fields={policyFields}
            />
            <Action
              of="DELETE /cl/notification-policies/{id}"
              label="Delete"
              size="md"
              path={{ id: policy.notification_policy_id }}
              isDanger
            />
          </>
        )}
      />
      <List
        of="GET /cl/escalation-chains"
        title="Escalation chains"
        columns={[
          'severity',
          {
            label: 'Roles, in order',
            value: ({ steps }) => steps.map((step) => humanize(step.recipient_role_key)).join(' → '),
          },
        ]}
        rowActions={({ severity, steps }) => (
          <Action
            of="PUT /cl/escalation-chains/{severity}"
            label="Edit chain"
            path={{ severity }}
            initial={{ steps }}
            fields={{ 'steps.recipient_role_key': { label: 'Role' } }}
          />
        )}
      />
    </Page>
  </WhileOn>
);

export function Audit() {
  const [today, [settings]] = [useToday(), useSettings()];
  const span = { from: `${today.slice(0, 8)}01`, to: today };
  const sla_status = (['on_time', 'breached'] as const).find((each) => each === settings.sla_status);
  const query = {
    from: settings.from || span.from,
    to: settings.to || span.to,
    severity: settings.severity || undefined,
    signal_type: settings.signal_type || undefined,
    sla_status,
  };
  return (
    <WhileOn>
      <ListPage
        of="GET /cl/notification-audit"
        query={span}
        filters={['from', 'to', 'severity', 'signal_type', 'sla_status']}
        columns={[
          'dispatched_at',
          signal,
          'severity',
          recipient,
          deadline,
          'acknowledged_at',
          timeliness,
          { field: 'escalation_step', label: 'Step' },
        ]}
        empty="No notifications in these days"
        actions={
          <Download
            of="GET /cl/notification-audit.csv"
            label="Export CSV"
            input={{ query }}
            filename="notifications.csv"
          />
        }
      />
    </WhileOn>
  );
}
