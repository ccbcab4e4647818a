import './permissions.css';
import { allows } from '@hearth/contracts/forms';
import { Checkbox } from '@mantine/core';
import { listOf } from '../../../api/schema.ts';
import type { FieldOptions, InputProps } from '../../../blocks/form/field-options.ts';
import { humanize, Loaded, Table, useApi, useCan } from '../../../blocks/index.ts';
import { coreName } from '../codes.ts';
import { Labelled } from '../editing/inputs.tsx';
import { grantable, partOf, subjectInWords, withGrant, withoutGrant } from './grants.ts';

const isReading = (permission: string) => Number(/\.(view|read)$/.test(permission));

const bySubject = (permissions: readonly string[]) =>
  [...Map.groupBy(permissions, (each) => `${partOf(each, 0)}.${partOf(each, 1)}`)].map(([key, own]) => ({
    core: coreName(partOf(key, 0)),
    subject: subjectInWords(partOf(key, 1)),
    own: own.toSorted((a, b) => isReading(b) - isReading(a)),
  }));

function Choices({ permissions, value, onChange }: InputProps & { permissions: readonly string[] }) {
  const can = useCan();
  const grants = listOf(value).map(String);
  function box(grant: string, label: string, of: string) {
    const isHeld = allows(grants, grant);
    const next = () => (isHeld ? withoutGrant(grants, grant, permissions) : withGrant(grants, grant));
    return (
      <Checkbox
        key={grant}
        size="xs"
        label={label}
        aria-label={`${of}: ${label}`}
        checked={isHeld}
        disabled={!can(grant)}
        onChange={() => onChange(next().length > 0 ? next() : undefined)}
      />
    );
  }
  return [...Map.groupBy(permissions, (each) => partOf(each, 0))].map(([core, own]) => (
    <details key={core} className="permissions">
      <summary>
        {coreName(core)}
        <span className="muted">
          {own.filter((each) => allows(grants, each)).length} of {own.length}
        </span>
      </summary>
      <div>
        <span>Now and in future</span>
        {box(`${core}.*.view`, 'View everything', coreName(core))}
        {box(`${core}.*.*`, 'Do everything', coreName(core))}
      </div>
      {bySubject(own).map(({ subject, own: actions }) => (
        <div key={subject}>
          <span>{subject}</span>
          {actions.map((each) => box(each, humanize(partOf(each, 2)), subject))}
        </div>
      ))}
    </details>
  ));
}

const PermissionsInput = (input: InputProps) => (
  <Labelled label={input.label} error={input.error} help="You can give only what you hold yourself.">
    <Loaded query={useApi('GET /pf/permissions', {})}>
      {({ permissions }) => <Choices {...input} permissions={grantable(permissions)} />}
    </Loaded>
  </Labelled>
);

export const grantsField: FieldOptions = { label: 'Permissions', input: (input) => <PermissionsInput {...input} /> };

/** What grants come to, with their wildcards written out. */
export const Permissions = ({ grants }: { grants: readonly string[] }) => (
  <Loaded query={useApi('GET /pf/permissions', {})}>
    {({ permissions }) => (
      <Table
        rows={bySubject(grantable(permissions).filter((each) => allows(grants, each)))}
        empty="Nothing beyond the user's own account"
        columns={[
          { field: 'subject', label: 'What' },
          { field: 'core', label: 'Area' },
          { label: 'May', value: ({ own }) => own.map((each) => partOf(each, 2)), as: 'choice' },
        ]}
      />
    )}
  </Loaded>
);
