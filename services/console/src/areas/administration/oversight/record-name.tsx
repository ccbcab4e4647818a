import { pickerFor } from '../../../api/names.ts';
import { useSpec } from '../../../api/specs.ts';
import { Name, useCan } from '../../../blocks/index.ts';

interface Props {
  readonly field: string;
  readonly id: string;
}

const Id = ({ id }: Props) => <code className="code">{id}</code>;

function NameIfPermitted({ list, ...record }: Props & { list: string }) {
  const can = useCan();
  return can(useSpec(list).permission) ? <Name of={record.field} id={record.id} /> : <Id {...record} />;
}

/** A journal entry's source document is an invoice or a payment, which the documents' picker would not find. */
export const namerOf = (field: string) => (field === 'source_document_id' ? undefined : pickerFor(field));

/** Asks for a name only if the reader may have it. An auditor's refusals would count as security events. */
export function RecordName(record: Props) {
  const picker = namerOf(record.field);
  return picker ? <NameIfPermitted {...record} list={picker.list} /> : <Id {...record} />;
}
