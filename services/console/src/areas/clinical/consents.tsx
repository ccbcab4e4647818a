import {
  Action,
  type Column,
  DetailPage,
  List,
  ListPage,
  Name,
  Notice,
  type RowOf,
  useCan,
  useToday,
} from '../../blocks/index.ts';
import { confirming, type OfChart, patient } from './parts.tsx';

const PICKER_OF: Readonly<Record<string, string>> = {
  care_team: 'user_id',
  payer: 'payer_id',
  application: 'api_key_id',
  outside: 'part2_consent_id',
};

const Recipient = ({ type, id }: { type: string; id?: string }) =>
  id && <Name of={PICKER_OF[type] ?? 'user_id'} id={id} isPlain />;

const logged: Column<RowOf<'GET /cl/disclosures'>>[] = [
  { field: 'outcome' },
  { label: 'Recipient', render: (row) => <Recipient type={row.recipient_type} id={row.recipient_id} /> },
  'purposes',
  'categories',
  { field: 'channel', label: 'Through' },
  { label: 'Basis', value: (row) => row.denial_reason ?? (row.consent_id ? 'consent' : 'emergency'), as: 'choice' },
];

const Log = ({ query }: { query: { chart_id?: string; emergency_access_id?: string } }) => (
  <List
    of="GET /cl/disclosures"
    title="Disclosures"
    query={query}
    columns={['occurred_at', ...logged]}
    empty="Nothing has been disclosed"
  />
);

export const Disclosures = () => (
  <ListPage
    of="GET /cl/disclosures"
    columns={['occurred_at', patient, ...logged]}
    filters={['chart_id', 'outcome']}
    empty="Nothing has been disclosed"
  />
);

export function ConsentsOf(chart: OfChart) {
  const [can, today] = [useCan(), useToday()];
  const statusOf = ({ revoked_at, expires_on }: RowOf<'GET /cl/consents'>) =>
    revoked_at ? 'revoked' : expires_on < today ? 'expired' : 'active';
  return (
    <>
      <List
        of="GET /cl/consents"
        title="Consents"
        query={chart}
        columns={[
          { field: 'recipient_type', label: 'To' },
          {
            label: 'Only',
            render: (row) =>
              row.recipient_ids.map((id) => (
                <div key={id}>
                  <Recipient type={row.recipient_type} id={id} />
                </div>
              )),
          },
          'purposes',
          'categories',
          'expires_on',
          { label: 'Status', value: statusOf, as: 'status' },
        ]}
        empty="No consent, so nothing protected is disclosed"
        actions={
          <Action
            of="POST /cl/consents"
            label="Record consent"
            fixed={chart}
            initial={{ recipient_type: 'care_team', signer: 'patient', signed_on: today }}
            fields={({ recipient_type: type = 'care_team' }) => ({
              recipient_ids: { label: 'Only for', picker: PICKER_OF[type], isHidden: type === 'outside' },
              recipient_name: { isHidden: type !== 'outside' },
            })}
          />
        }
        rowActions={(row) =>
          statusOf(row) === 'active' && (
            <>
              {row.recipient_type === 'outside' && (
                <Action
                  of="POST /cl/disclosures"
                  label="Log disclosure"
                  fixed={{ consent_id: row.consent_id }}
                  result={({ notice }) => <Notice>It is logged. Send this with the records: {notice}</Notice>}
                />
              )}
              <Action
                of="POST /cl/consents/{id}/revoke"
                label="Revoke"
                path={{ id: row.consent_id }}
                isDanger
                {...confirming}
              />
            </>
          )
        }
      />
      {can('cl.disclosures.view') && <Log query={chart} />}
    </>
  );
}

export const Emergencies = () => (
  <ListPage
    of="GET /cl/emergency-accesses"
    columns={['opened_at', patient, 'opened_by', 'status', { field: 'reason', isWide: true }]}
    filters={['status']}
    link={(access) => `/cl/emergency-accesses/${access.emergency_access_id}`}
    empty="Nobody has broken the glass"
  />
);

export const Emergency = () => (
  <DetailPage
    of="GET /cl/emergency-accesses/{id}"
    title={(access, nameOf) => nameOf('chart_id', access.chart_id)}
    facts={[patient, 'opened_by', 'opened_at', 'expires_at', 'reviewed_by', { field: 'reason', isWide: true }]}
    actions={(access) =>
      access.status === 'pending' && (
        <Action
          of="POST /cl/emergency-accesses/{id}/review"
          label="Review"
          size="md"
          isPrimary
          initial={{ is_justified: false }}
        />
      )
    }
  >
    {({ emergency_access_id }) => <Log query={{ emergency_access_id }} />}
  </DetailPage>
);
