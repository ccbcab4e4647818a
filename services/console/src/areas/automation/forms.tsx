import { Text } from '@mantine/core';
import { useState } from 'react';
import { Link } from 'react-router';
import { Action, Columns, DetailPage, List, ListPage, Loaded, Panel, useApi } from '../../blocks/index.ts';
import { Questions } from './answers.tsx';
import { type FormDefinition, shaped } from './definitions.ts';
import { submissionColumns, submissionLink } from './submissions.tsx';
import { LinkButton, Versions, versionFacts } from './versions.tsx';

export const Forms = () => (
  <ListPage
    of="GET /fw/forms"
    columns={[
      'name',
      'status',
      { label: 'Questions', value: ({ definition }) => shaped<FormDefinition>(definition).fields.length },
      ...versionFacts.slice(2),
    ]}
    link={({ form_id }) => `/fw/forms/${form_id}`}
    actions={<LinkButton to="/fw/forms/new" permission="fw.forms.create" label="Add form" />}
  />
);

function Overview({ id, form }: { id: string; form: FormDefinition }) {
  const [answers, setAnswers] = useState({});
  const portal = useApi('GET /fw/forms/{id}/portal', { path: { id } });
  const fields = { is_active: { label: 'Open to the public' }, max_per_hour: { label: 'Most e-mail codes an hour' } };
  return (
    <Columns>
      <Panel title="Preview">
        <Questions form={form} answers={answers} onChange={setAnswers} />
      </Panel>
      <Panel
        title="Public address"
        actions={
          portal.data && (
            <Action
              of="PUT /fw/forms/{id}/portal"
              label="Change"
              title="Public address"
              record={portal.data}
              fields={fields}
            />
          )
        }
      >
        <Loaded query={portal}>
          {({ is_active, token }) => (
            <Text size="sm">
              {is_active ? (
                <>
                  Anyone with <Link to={`/fw/public-forms/${token}`}>this link</Link> can hand the form in, once they
                  have confirmed their e-mail address.
                </>
              ) : (
                'Only people who are signed in can fill this form in.'
              )}
            </Text>
          )}
        </Loaded>
      </Panel>
    </Columns>
  );
}

export const FormDetails = () => (
  <DetailPage
    of="GET /fw/forms/{id}"
    title={({ name }) => name}
    description={({ definition }) => shaped<FormDefinition>(definition).description}
    facts={versionFacts}
    actions={(record) => (
      <>
        {record.live_version && <Action of="POST /fw/forms/{id}/unpublish" label="Unpublish" record={record} />}
        {record.live_version !== record.latest_version && (
          <Action of="POST /fw/forms/{id}/publish" label={`Publish version ${record.latest_version}`} record={record} />
        )}
        <LinkButton to={`/fw/forms/${record.form_id}/edit`} permission="fw.forms.update" label="Edit" />
      </>
    )}
    tabs={({ form_id }) => [
      {
        label: 'Submissions',
        permission: 'fw.submissions.read',
        content: (
          <List
            of="GET /fw/submissions"
            query={{ form_id }}
            columns={submissionColumns}
            link={submissionLink}
            empty="None yet"
          />
        ),
      },
      { label: 'Versions', content: <Versions of="GET /fw/forms/{id}/versions" /> },
    ]}
  >
    {({ form_id, definition }) => <Overview id={form_id} form={shaped(definition)} />}
  </DetailPage>
);
