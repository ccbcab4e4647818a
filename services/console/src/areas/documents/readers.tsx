import { listOf, valueAt } from '../../api/schema.ts';
import type { FieldOptions, InputProps } from '../../blocks/form/field-options.ts';
import { MultiPickerInput } from '../../blocks/form/picker-input.tsx';
import { humanize, type Output, Value } from '../../blocks/index.ts';
import { Labelled } from '../administration/editing/inputs.tsx';

/** To the API two empty lists admit nobody, so taking the last reader away opens the document instead. */
function ReadersInput({ label, error, value, onChange }: InputProps) {
  const named = (key: string) => listOf(valueAt(value, key)).map(String);
  const [roles, users] = [named('roles'), named('user_ids')];
  const change = (next: { roles: string[]; user_ids: string[] }) =>
    onChange(next.roles.length + next.user_ids.length > 0 ? next : undefined);
  return (
    <Labelled
      label={label}
      error={error}
      help="Once it is published. If you name nobody, all who can read documents may."
    >
      <div className="fields">
        <MultiPickerInput
          of="role"
          label="Roles"
          value={roles}
          onChange={(next) => change({ roles: next, user_ids: users })}
        />
        <MultiPickerInput
          of="user_id"
          label="Users"
          value={users}
          onChange={(user_ids) => change({ roles, user_ids })}
        />
      </div>
    </Labelled>
  );
}

export const readersField: FieldOptions = { label: 'Who may read it', input: (input) => <ReadersInput {...input} /> };

export function Readers({ readers }: Output<'GET /pf/documents/{id}'>) {
  if (!readers) return 'All who can read documents';
  const { roles, user_ids } = readers;
  if (roles.length + user_ids.length === 0) return 'Only its owner and managers';
  return (
    <>
      <div>{roles.map(humanize).join(', ')}</div>
      {user_ids.length > 0 && <Value value={user_ids} as="name" field="user_id" />}
    </>
  );
}
