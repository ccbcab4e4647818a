import { FileInput } from '@mantine/core';
import { Paperclip } from 'lucide-react';
import { type RefObject, useEffect, useRef } from 'react';
import {
  Action,
  announceFailure,
  call,
  DetailPage,
  ListPage,
  type Output,
  refreshAll,
  useCan,
  useMember,
} from '../../blocks/index.ts';
import { Readers, readersField } from './readers.tsx';
import { Signatures } from './signatures.tsx';
import { Versions } from './versions.tsx';

type Filed = Output<'GET /pf/documents/{id}'>;

const link = ({ document_id }: Filed) => `/pf/documents/${document_id}`;

const fields = { title: { isWide: true }, readers: readersField };

function AddDocument() {
  const can = useCan();
  const file = useRef<File | null>(null);
  // If the file is refused, the draft is still there, and its page offers the upload again.
  function upload({ document_id: id }: Filed) {
    if (file.current)
      void call('POST /pf/documents/{id}/versions', {
        path: { id },
        query: { file_name: file.current.name },
        body: file.current,
      }).then(refreshAll, announceFailure);
  }
  return (
    <Action
      of="POST /pf/documents"
      label="Add document"
      isPrimary
      fields={{
        ...fields,
        subject_id: {
          label: 'About a resident',
          help: 'It is then erased with them.',
          picker: 'resident_profile_id',
          isHidden: !can('rh.residents.view'),
          isWide: true,
        },
      }}
      onDone={upload}
      goTo={link}
    >
      <FileChoice chosen={file} />
    </Action>
  );
}

function FileChoice({ chosen }: { chosen: RefObject<File | null> }) {
  // A file that was chosen before a cancellation is not the next document's.
  useEffect(() => {
    chosen.current = null;
  }, [chosen]);
  return (
    <FileInput
      label="File"
      placeholder="Choose a file"
      leftSection={<Paperclip size={14} />}
      onChange={(file) => {
        chosen.current = file;
      }}
    />
  );
}

export const Documents = () => (
  <ListPage
    of="GET /pf/documents"
    columns={[
      'title',
      'status',
      { field: 'owner_id', picker: 'user_id' },
      { field: 'latest_version', label: 'Versions' },
      { field: 'signature_count', label: 'Signatures' },
      'updated_at',
    ]}
    filters={['status']}
    link={link}
    empty="No documents yet"
    actions={<AddDocument />}
  />
);

const Changes = ({ document }: { document: Filed }) => (
  <>
    <Action of="PATCH /pf/documents/{id}" label="Edit" record={document} fields={fields} />
    {document.signature_count === 0 && !document.source_id && (
      <Action
        of="DELETE /pf/documents/{id}"
        label="Delete"
        size="md"
        isDanger
        done="Deleted"
        goTo={() => '/pf/documents'}
      >
        Every version is deleted. This cannot be undone.
      </Action>
    )}
    {document.status === 'draft' && document.latest_version > 0 && (
      <Action of="POST /pf/documents/{id}/publication" label="Publish" size="md" isPrimary done="Published">
        Its readers can then see and sign it.
      </Action>
    )}
  </>
);

export function Document() {
  const [can, me] = [useCan(), useMember()?.user.user_id];
  const mayChange = ({ owner_id }: Filed) => owner_id === me || can('pf.documents.manage');
  return (
    <DetailPage
      of="GET /pf/documents/{id}"
      title={({ title }) => title ?? 'Erased document'}
      facts={[
        { field: 'owner_id', picker: 'user_id' },
        { label: 'Readers', render: (document) => <Readers {...document} /> },
        'updated_at',
      ]}
      actions={(document) => mayChange(document) && <Changes document={document} />}
    >
      {(document) => (
        <>
          <Versions id={document.document_id} mayAdd={mayChange(document)} />
          {document.latest_version > 0 && <Signatures id={document.document_id} />}
        </>
      )}
    </DetailPage>
  );
}
