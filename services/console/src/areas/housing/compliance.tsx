import { Action, DetailPage, ListPage } from '../../blocks/index.ts';

const repeats = { field: 'repeat_months', label: 'Every (months)' } as const;

export const Requirements = () => (
  <ListPage
    of="GET /rh/compliance-requirements"
    columns={['title', 'residence_id', 'status', 'due_date', 'last_met_on', repeats]}
    filters={['status', 'residence_id']}
    link={(each) => `/rh/compliance-requirements/${each.compliance_requirement_id}`}
    actions={
      <Action
        of="POST /rh/compliance-requirements"
        label="Add requirement"
        isPrimary
        fields={{ residence_id: { help: 'Leave it empty for all' }, repeat_months: { label: repeats.label } }}
      />
    }
  />
);

export const Requirement = () => (
  <DetailPage
    of="GET /rh/compliance-requirements/{id}"
    title={(each) => each.title}
    facts={[
      'residence_id',
      'due_date',
      repeats,
      'last_met_on',
      'significant_event_id',
      'non_compliance_reason',
      { field: 'evidence', isWide: true },
    ]}
    actions={(each) => (
      <>
        <Action
          of="POST /rh/compliance-requirements/{id}/report-breach"
          label="Report breach"
          record={each}
          size="md"
        />
        {each.status !== 'compliant' && (
          <Action of="POST /rh/compliance-requirements/{id}/meet" label="Mark as met" record={each} isPrimary />
        )}
      </>
    )}
  />
);
