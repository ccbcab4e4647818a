export const verdicts = ['lost', 'duplicated', 'reordered', 'leaked', 'unbalanced'] as const;
export type Verdict = (typeof verdicts)[number];

const sum = (table: string, column: string, where: string) =>
  `(select coalesce(sum(${column}), 0) from ${table} where ${where})`;
const OWN = 'organization_id = o.organization_id';
const ledger = (number: string) =>
  sum(
    'fa.journal_lines',
    'debit_cents - credit_cents',
    `${OWN} and account_id = (select account_id from fa.ledger_accounts where ${OWN} and account_number = '${number}')`,
  );
const WITNESSED = "(event like 'rh\\_%' or event = 'payment_received')";

/**
 * Each query gives one row per offence. They share no code with the services, and read:
 * `commands`, `stays` and `organizations` from the clients; `deliveries`, each event's first time on a topic;
 * `stored`, every service's events; `published`, those of them that belong on a topic; and the views.
 */
export const checks: readonly (readonly [Verdict, string, string])[] = [
  [
    'lost',
    'acknowledged commands with no event',
    'select from commands c where not exists (select from stored e where (e.correlation_id, e.event, e.stream_id) = (c.id, c.event, c.stream_id))',
  ],
  [
    'lost',
    'stored events on no topic',
    'select from published p where not exists (select from deliveries d where d.event_id = p.event_id)',
  ],
  [
    'lost',
    'events missing from the audit log',
    'select from published p where not exists (select from pf.audit_entries a where a.event_id = p.event_id)',
  ],
  [
    'lost',
    'events that a consumer never got',
    `select from published p where ${WITNESSED} and not exists (select from stored w where w.event = 'chaos_witnessed' and w.causation_id = p.event_id)`,
  ],
  [
    'lost',
    'payments that ran no workflow to its end',
    `select from published p where event = 'payment_received' and not exists (select from fw.executions x where x.event_id = p.event_id and x.status = 'completed')`,
  ],
  [
    'lost',
    'stays not shown as discharged',
    `select from stays s left join rh.episodes e using (episode_id) where e.status is distinct from 'discharged'`,
  ],
  [
    'lost',
    'payments missing from their view',
    `select from published p where event = 'payment_received' and not exists (select from fa.payments v where v.payment_id = (p.data->>'payment_id')::uuid)`,
  ],
  [
    'lost',
    'stays whose last payment housing never showed',
    `select from (select distinct on (stream_id) stream_id, data from published where event = 'payment_received' order by stream_id, version desc) p
     left join rh.payment_statuses s on s.episode_id = p.stream_id where s.balance_cents is distinct from (p.data->>'new_balance')::bigint`,
  ],

  [
    'duplicated',
    'commands that took effect more than once',
    'select from commands c join stored e on (e.correlation_id, e.event) = (c.id, c.event) group by c.id having count(*) > 1',
  ],
  [
    'duplicated',
    'effects of no acknowledged command',
    'select from stored e where event in (select event from commands) and not exists (select from commands c where c.id = e.correlation_id)',
  ],
  [
    'duplicated',
    'events on a topic and in no store',
    'select from deliveries d where not exists (select from published p where p.event_id = d.event_id)',
  ],
  [
    'duplicated',
    'events that a consumer acted on twice',
    `select from stored where event in ('chaos_witnessed', 'pf_event_audited', 'fw_execution_started') group by event, causation_id having count(*) > 1`,
  ],
  [
    'duplicated',
    'periods billed twice',
    'select from fa.invoices join organizations using (organization_id) group by episode_id, period_start having count(*) > 1',
  ],

  [
    'reordered',
    'first deliveries out of stream order',
    'select from (select stream_version < lag(stream_version) over (partition by topic, stream_id order by position) as is_late from deliveries) d where is_late',
  ],
  [
    'reordered',
    'events that a consumer took out of order',
    `select from (
       select source_version < lag(source_version) over (partition by source_core, stream_id order by first_seen) as is_late from (
         select p.core as source_core, p.stream_id, p.version as source_version, min(w.version) as first_seen
         from stored w join published p on p.event_id = w.causation_id where w.event = 'chaos_witnessed' group by 1, 2, 3) w) w where is_late`,
  ],

  [
    'leaked',
    "events stored under another organization than their command's",
    'select from stored e join commands c on c.id = e.correlation_id where e.organization_id <> c.organization_id',
  ],
  [
    'leaked',
    'events published under another organization',
    'select from deliveries d join published p using (event_id) where d.organization_id <> p.organization_id',
  ],
  [
    'leaked',
    "view rows under another organization than their stay's",
    `select from stays s join (select episode_id, organization_id from rh.episodes union all select episode_id, organization_id from fa.invoices
       union all select episode_id, organization_id from fa.payments) v using (episode_id) where v.organization_id <> s.organization_id`,
  ],
  ['leaked', 'personal details in the clear in a store', 'select from stored where is_personal'],
  ['leaked', 'personal details on a topic', 'select from deliveries where is_personal'],

  [
    'unbalanced',
    'entries whose debits are not their credits',
    'select from fa.journal_lines join organizations using (organization_id) group by journal_entry_id having sum(debit_cents) <> sum(credit_cents)',
  ],
  [
    'unbalanced',
    'stays charged or paid otherwise than the client worked out',
    `select from stays s
     left join (select episode_id, sum(amount_cents) as cents from (select episode_id, amount_cents from fa.invoices
       union all select episode_id, -amount_cents from fa.credits) x group by 1) charged using (episode_id)
     left join (select episode_id, sum(amount_cents) as cents from fa.payments group by 1) paid using (episode_id)
     left join (select stream_id as episode_id, sum(cents) as cents from commands group by 1) sent using (episode_id)
     where coalesce(charged.cents, 0) <> s.charged_cents or coalesce(paid.cents, 0) <> coalesce(sent.cents, 0)`,
  ],
  [
    'unbalanced',
    'ledgers that differ from what the clients paid and owe',
    `select from organizations o where ${ledger('1000')} <> ${sum('commands', 'cents', OWN)} or -${ledger('4000')} <> ${sum('stays', 'charged_cents', OWN)}
       or ${ledger('1100')} <> ${sum('stays', 'charged_cents', OWN)} - ${sum('commands', 'cents', OWN)}`,
  ],
  [
    'unbalanced',
    'ledgers with a gap or a repeat in their entry numbers',
    `select from fa.journal_entries join organizations using (organization_id) group by organization_id
     having count(*) <> count(distinct entry_number) or count(*) <> max(substr(entry_number, 4)::int)`,
  ],
];
