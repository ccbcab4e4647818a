import { Button, Group, Stack } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import { useState } from 'react';
import { useNavigate, useParams } from 'react-router';
import { newKey } from '../../api/client.ts';
import {
  Action,
  ApiError,
  type Column,
  call,
  DetailPage,
  Download,
  Facts,
  List,
  ListPage,
  Loaded,
  Notice,
  type Output,
  Page,
  Panel,
  type RowOf,
  refreshAll,
  Table,
  useApi,
} from '../../blocks/index.ts';
import { type Answers, defaultsOf, Questions } from './answers.tsx';
import type { FormDefinition } from './definitions.ts';

type Row = RowOf<'GET /fw/submissions'>;
type Read = Output<'GET /fw/submissions/{id}/answers'>;

export const submissionLink = ({ submission_id, status }: Pick<Row, 'submission_id' | 'status'>) =>
  status && `/fw/submissions/${submission_id}`;

export const submissionColumns: Column<Row>[] = [
  { field: 'created_at', label: 'Begun' },
  'form_id',
  'status',
  'submitted_by',
  { field: 'awaited_signatures', label: 'To be signed', as: 'choice' },
];

export const Submissions = () => (
  <ListPage
    of="GET /fw/submissions"
    columns={submissionColumns}
    filters={['form_id', 'status']}
    link={(row) => (row.status === 'draft' ? undefined : submissionLink(row))}
  />
);

export const MyForms = () => (
  <Page>
    <List
      of="GET /fw/my-forms"
      title="Fill in a form"
      columns={['name']}
      link={({ form_id }) => `/fw/my-forms/${form_id}`}
      empty="No form is published"
    />
    <List
      of="GET /fw/my-submissions"
      title="Yours so far"
      columns={[{ field: 'created_at', label: 'Begun' }, { field: 'form_id', picker: 'my_form_id' }, 'status']}
      link={submissionLink}
      empty="None yet"
    />
  </Page>
);

type Send = (
  answers: Answers,
  isDraft: boolean,
  idempotencyKey: string,
) => Promise<Pick<Row, 'submission_id' | 'status'>>;

function Filling({ form, initial, send }: { form: FormDefinition; initial: Answers; send: Send }) {
  const [answers, setAnswers] = useState(initial);
  const [key, setKey] = useState(newKey);
  const navigate = useNavigate();
  const write = useMutation({
    mutationFn: (isDraft: boolean) => send(answers, isDraft, key),
    async onSuccess(answer) {
      setKey(newKey());
      await refreshAll();
      await navigate(submissionLink(answer));
    },
  });
  const problems = write.error instanceof ApiError ? write.error.problems : {};
  return (
    <Panel>
      <Stack maw={640}>
        <Questions form={form} answers={answers} onChange={setAnswers} problems={problems} />
        {write.error && !Object.keys(problems).some((field) => field.startsWith('answers.')) && (
          <Notice tone="bad">{write.error.message}</Notice>
        )}
        <Group gap="xs">
          <Button loading={write.isPending} onClick={() => write.mutate(false)}>
            Hand in
          </Button>
          <Button variant="default" disabled={write.isPending} onClick={() => write.mutate(true)}>
            Save draft
          </Button>
        </Group>
      </Stack>
    </Panel>
  );
}

export function FillIn() {
  const { id: form_id = '' } = useParams();
  const query = useApi('GET /fw/my-forms/{id}', { path: { id: form_id } });
  const send: Send = (answers, is_draft, idempotencyKey) =>
    call('POST /fw/submissions', { body: { form_id, answers, is_draft }, idempotencyKey });
  return (
    <Page title={query.data?.form.name} description={query.data?.form.description}>
      <Loaded query={query}>{({ form }) => <Filling form={form} initial={defaultsOf(form)} send={send} />}</Loaded>
    </Page>
  );
}

function Answered({ record }: { record: Read }) {
  const { form, answers, signatures, revision, status } = record;
  if (!answers) return <Notice>The answers have been erased.</Notice>;
  const send: Send = (changes, isDraft, idempotencyKey) =>
    call('PATCH /fw/submissions/{id}', {
      path: { id: record.submission_id },
      body: { answers: changes, submit: !isDraft },
      idempotencyKey,
    });
  if (status === 'draft') return <Filling form={form} initial={answers} send={send} />;
  const facts = form.fields.map(({ field_key, field_label, field_type, options }) => ({
    label: field_label,
    isWide: field_type === 'text',
    value: () =>
      [answers[field_key] ?? []].flat().map((each) => options?.find(({ value }) => value === each)?.label ?? each),
  }));
  const places = (form.signatures ?? []).map((place) => ({
    ...place,
    ...signatures.find(({ key }) => key === place.key),
  }));
  return (
    <>
      <Panel title="Answers">
        <Facts record={record} facts={facts} />
      </Panel>
      {places.length > 0 && (
        <Panel title="Signatures" isFlush>
          <Table
            rows={places}
            columns={[
              { field: 'label', label: 'Place' },
              { field: 'signed_name', label: 'Signed as' },
              { field: 'signed_at', label: 'When' },
            ]}
            rowActions={({ key, signed_at }) =>
              !signed_at && (
                <Action
                  of="POST /fw/submissions/{id}/sign"
                  label="Sign"
                  done="Signed"
                  fixed={{ key, revision }}
                  fields={{ signed_name: { label: 'Your full name' } }}
                >
                  Typing your name signs these answers, which can then no longer be changed.
                </Action>
              )
            }
          />
        </Panel>
      )}
    </>
  );
}

export const Submission = () => (
  <DetailPage
    of="GET /fw/submissions/{id}/answers"
    title={({ form }) => form.name}
    facts={[
      'submitted_by',
      { field: 'submitted_by_email', label: 'Confirmed e-mail' },
      { field: 'submitted_at', label: 'Handed in' },
      'revision',
    ]}
    actions={({ status, document_id, form }) => (
      <>
        {document_id && (
          <Download
            of="GET /pf/documents/{id}/content"
            input={{ path: { id: document_id } }}
            filename={`${form.name}.pdf`}
            label="Signed PDF"
          />
        )}
        {status === 'submitted' && <Action of="POST /fw/submissions/{id}/review" label="Review" isPrimary />}
      </>
    )}
  >
    {(record) => <Answered record={record} />}
  </DetailPage>
);
