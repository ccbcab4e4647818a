import { Stack, Text } from '@mantine/core';
import {
  Action,
  DetailPage,
  Download,
  humanize,
  List,
  ListPage,
  Panel,
  type RowOf,
  Table,
  useMember,
} from '../../blocks/index.ts';

type Row = RowOf<'GET /hr/job-description-agreements'>;

const link = ({ agreement_id }: Row) => `/hr/job-description-agreements/${agreement_id}`;
const columns = ['job_title', 'status', 'created_at'] as const;
const sections = ['summary', 'responsibilities', 'qualifications', 'reporting', 'physical'] as const;

export const Description = ({ content }: Pick<Row, 'content'>) => (
  <Stack gap="sm">
    {sections
      .filter((name) => content[name])
      .map((name) => (
        <div key={name}>
          <Text size="xs" c="dimmed">
            {humanize(name)}
          </Text>
          <Text size="sm" style={{ whiteSpace: 'pre-wrap' }}>
            {content[name]}
          </Text>
        </div>
      ))}
  </Stack>
);

/** Signing, for whoever's turn it is, and the signed PDF. */
export function Signing({
  agreement: { agreement_id: id, employee_id, status, sha256, content, document_id },
}: {
  agreement: Row;
}) {
  const isOwn = useMember()?.user.user_id === employee_id;
  if (document_id)
    return (
      <Download
        of="GET /hr/job-description-agreements/{id}/pdf"
        input={{ path: { id } }}
        filename="job-description.pdf"
        label="Signed PDF"
      />
    );
  return (
    status === (isOwn ? 'pending_employee_signature' : 'pending_manager_signature') && (
      <Action
        of="POST /hr/job-description-agreements/{id}/sign"
        label="Read and sign"
        submit="Sign"
        path={{ id }}
        fixed={{ sha256 }}
        fields={{ typed_name: { label: 'Your full name' } }}
      >
        <Description content={content} />
      </Action>
    )
  );
}

const DrawUp = ({ employee_id }: { employee_id?: string }) => (
  <Action
    of="POST /hr/job-description-agreements"
    label="Draw up"
    isPrimary={!employee_id}
    size="xl"
    initial={{ employee_id }}
    goTo={link}
  >
    Leave the content empty to use the description of their position.
  </Action>
);

export const Agreements = () => (
  <ListPage
    of="GET /hr/job-description-agreements"
    columns={['employee_id', ...columns]}
    filters={['status']}
    link={link}
    actions={<DrawUp />}
  />
);

export const AgreementsOf = (query: { employee_id: string }) => (
  <List
    of="GET /hr/job-description-agreements"
    title="Agreements"
    query={query}
    columns={columns}
    link={link}
    empty="None yet"
    actions={<DrawUp {...query} />}
  />
);

export const Agreement = () => (
  <DetailPage
    of="GET /hr/job-description-agreements/{id}"
    everyMs={10_000}
    title={({ job_title }) => job_title}
    facts={['employee_id', 'manager_id', 'created_at']}
    actions={(agreement) => (
      <>
        {!['signed', 'cancelled'].includes(agreement.status) && (
          <Action of="POST /hr/job-description-agreements/{id}/cancel" label="Cancel agreement" size="md" isDanger />
        )}
        {agreement.status === 'draft' && (
          <Action of="POST /hr/job-description-agreements/{id}/send" label="Send for signing" size="md" isPrimary />
        )}
        <Signing agreement={agreement} />
      </>
    )}
  >
    {({ content, signatures }) => (
      <>
        <Panel title="Job description">
          <Description content={content} />
        </Panel>
        <Panel title="Signatures" isFlush>
          <Table rows={signatures} columns={['party', 'typed_name', 'signed_at']} empty="Nobody has signed yet" />
        </Panel>
      </>
    )}
  </DetailPage>
);
