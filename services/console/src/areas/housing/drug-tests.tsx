import { Select } from '@mantine/core';
import { useState } from 'react';
import {
  Action,
  ApiError,
  type Body,
  DetailPage,
  Empty,
  Facts,
  humanize,
  List,
  ListPage,
  Loaded,
  Notice,
  Panel,
  useApi,
  useCan,
} from '../../blocks/index.ts';
import { ofStay } from './of-stay.ts';

type Purpose = Body<'POST /rh/drug-tests/{id}/follow-up'>['purpose'];

const purposes: readonly Purpose[] = ['house_operations', 'treatment', 'legal', 'payment'];

export const DrugTests = () => (
  <ListPage
    of="GET /rh/drug-tests"
    description="A result is shown on its test's page, under the resident's consent."
    columns={['resident_profile_id', 'residence_id', 'tested_at', 'specimen', 'is_observed']}
    filters={['residence_id']}
    link={(test) => `/rh/drug-tests/${test.drug_test_id}`}
    actions={
      <Action
        of="POST /rh/drug-tests"
        label="Record test"
        isPrimary
        initial={{ specimen: 'urine' }}
        fields={({ result }) => ({ ...ofStay, substances: { isHidden: result !== 'positive' } })}
      />
    }
  />
);

function Reading({ id, purpose }: { id: string; purpose: Purpose }) {
  const answer = useApi('GET /rh/drug-tests/{id}/result', { path: { id }, query: { purpose } });
  if (answer.error instanceof ApiError && answer.error.status === 403)
    return <Notice tone="warn">{answer.error.message}</Notice>;
  return (
    <Loaded query={answer}>
      {(found) => (
        <>
          <Facts
            record={found}
            facts={[
              'result',
              'substances',
              'note',
              { field: 'follow_up.due_at', label: 'Follow-up due' },
              'follow_up.response',
            ]}
          />
          {found.follow_up && !found.follow_up.completed_at && (
            <Action of="POST /rh/drug-tests/{id}/follow-up" label="Record follow-up" fixed={{ purpose }} />
          )}
        </>
      )}
    </Loaded>
  );
}

/** Nothing is fetched until a purpose is chosen, as each reading goes in the audit log. */
function Result({ id }: { id: string }) {
  const [purpose, setPurpose] = useState<Purpose>();
  return (
    <Panel
      title="Result"
      actions={
        <Select
          size="xs"
          aria-label="Purpose"
          placeholder="Purpose"
          data={purposes.map((value) => ({ value, label: humanize(value) }))}
          onChange={(chosen) => setPurpose(purposes.find((each) => each === chosen))}
        />
      }
    >
      {purpose ? (
        <Reading id={id} purpose={purpose} />
      ) : (
        <Empty title="Choose why you need the result. Each reading is audited." />
      )}
    </Panel>
  );
}

export const Consents = ({ episode_id }: { episode_id: string }) => (
  <List
    of="GET /rh/result-consents"
    title="Consents to read results"
    query={{ episode_id }}
    columns={['purposes', { field: 'reader_user_ids', label: 'Only for' }, 'granted_at', 'expires_on', 'revoked_at']}
    empty="No consent, so no result can be read"
    rowActions={({ result_consent_id: id, revoked_at }) =>
      !revoked_at && (
        <Action of="POST /rh/result-consents/{id}/revoke" label="Revoke" path={{ id }} only={[]} isDanger size="md" />
      )
    }
    actions={
      <Action
        of="POST /rh/result-consents"
        label="Record consent"
        fixed={{ episode_id }}
        fields={{ reader_user_ids: { label: 'Only for' } }}
      />
    }
  />
);

export function DrugTest() {
  const can = useCan();
  return (
    <DetailPage
      of="GET /rh/drug-tests/{id}"
      title={(test, nameOf) => nameOf('resident_profile_id', test.resident_profile_id)}
      facts={[
        { field: 'episode_id', label: 'Stay' },
        'residence_id',
        'tested_at',
        'specimen',
        'is_observed',
        'recorded_by',
      ]}
    >
      {(test) => (
        <>
          {can('rh.drug_results.read') && <Result id={test.drug_test_id} />}
          {can('rh.result_consents.read') && <Consents episode_id={test.episode_id} />}
        </>
      )}
    </DetailPage>
  );
}
