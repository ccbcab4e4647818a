import { DocumentRequest } from '@hearth/contracts';
import { employee, fullName } from '../employees/employee.ts';
import { job } from '../toolkit.ts';
import { type Agreement, agreement, file } from './agreement.ts';

export const READ = 'hr.job_descriptions.read';

function documentOf(
  { agreement_id, job_title, content, signatures, sha256 }: Agreement,
  name: string,
): DocumentRequest {
  const sections = Object.entries({
    Summary: content.summary,
    Responsibilities: content.responsibilities,
    Qualifications: content.qualifications,
    Reporting: content.reporting,
    'Physical demands': content.physical,
  });
  const signed = signatures.map(({ party, typed_name = 'Name withheld', signed_at }) => ({
    label: party === 'manager' ? 'Manager' : 'Employee',
    value: `${typed_name}, ${signed_at}`,
  }));
  return {
    title: `Job description: ${job_title}`,
    blocks: [
      { fields: [{ label: 'Employee', value: name }] },
      ...sections.flatMap(([heading, paragraph]) => (paragraph ? [{ heading }, { paragraph }] : [])),
      { heading: 'Signatures' },
      { fields: [...signed, { label: 'SHA-256 of the text', value: sha256 }] },
    ],
    permission: READ,
    source_id: agreement_id,
    about_ids: signatures.map(({ signer_id }) => signer_id),
  };
}

export const fileAgreement = job<{ id: string }>('file_job_description', async ({ id }, context) => {
  const [state, name] = await context.inspect(async ({ load }) => {
    const signed = await load(agreement, id);
    return [signed, fullName((await load(employee, signed.employee_id)).details)] as const;
  });
  if (!name) return;
  const foundation = await context.api();
  const { document_id } = await foundation.post<{ document_id: string }>(
    '/pf/service/documents',
    documentOf(state, name),
    { 'idempotency-key': context.id },
  );
  await context.finish(({ execute }) => execute(agreement, id, file, document_id));
});
