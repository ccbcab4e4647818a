import { allows } from '@hearth/contracts/forms';
import { useNavigate, useParams } from 'react-router';
import {
  Action,
  type Body,
  call,
  Empty,
  humanize,
  ListPage,
  Loaded,
  Page,
  Panel,
  type RowOf,
  Status,
  useApi,
} from '../../../blocks/index.ts';
import { keyFor } from '../codes.ts';
import { Editor } from '../editing/editor.tsx';
import { reachOf } from './grants.ts';
import { grantsField, Permissions } from './permissions.tsx';

function AddRole({ like }: { like?: RowOf<'GET /pf/roles'> }) {
  const navigate = useNavigate();
  const { data } = useApi('GET /pf/roles', {});
  const permissions = useApi('GET /pf/permissions', {}).data?.permissions;
  // A standard role may name permissions that no service has yet, which a custom one may not.
  const grants = like?.grants.filter((grant) => permissions?.some((each) => allows([grant], each)));
  return (
    data &&
    permissions && (
      <Editor<Body<'PUT /pf/roles/{role}'> & { role: string }>
        of="PUT /pf/roles/{role}"
        label={like ? 'Copy to a new role' : 'Add role'}
        isPrimary={!like}
        only={['role', 'description', 'grants']}
        schemas={{ role: { type: 'string' } }}
        initial={like && { description: like.description, grants }}
        fields={() => ({ role: { label: 'Name', isRequired: true }, grants: grantsField })}
        // The API would replace a role of the same name.
        check={({ role: name }) => ({
          role: keyFor(name)
            ? data.roles.some(({ role }) => role === keyFor(name)) && 'There is a role with this name.'
            : 'Use letters from A to Z.',
        })}
        save={async ({ role: name, ...body }) => {
          const { role } = await call('PUT /pf/roles/{role}', { path: { role: keyFor(name) }, body });
          await navigate(`/pf/roles/${role}`);
        }}
      />
    )
  );
}

export const Roles = () => (
  <ListPage
    of="GET /pf/roles"
    columns={[
      { field: 'role', as: 'choice' },
      { field: 'description', isWide: true },
      { label: 'Areas', value: ({ grants }) => reachOf(grants), isWide: true },
      { label: 'Kind', value: ({ is_system }) => (is_system ? 'Standard' : 'Custom') },
    ]}
    link={({ role }) => `/pf/roles/${role}`}
    actions={<AddRole />}
  />
);

export function Role() {
  const { role: name } = useParams();
  const answer = useApi('GET /pf/roles', {});
  const role = answer.data?.roles.find((each) => each.role === name);
  if (!role)
    return (
      <Page>
        <Loaded query={answer}>{() => !answer.isFetching && <Empty title="There is no such role" />}</Loaded>
      </Page>
    );
  return (
    <Page
      title={humanize(role.role)}
      description={role.description}
      badge={role.is_system && <Status value="standard" />}
      actions={
        <>
          <AddRole like={role} />
          {!role.is_system && (
            <>
              <Action
                of="PUT /pf/roles/{role}"
                label="Edit role"
                record={role}
                fields={{ description: { isWide: true }, grants: grantsField }}
              />
              <Action
                of="DELETE /pf/roles/{role}"
                label="Delete"
                size="md"
                isDanger
                done="Deleted"
                goTo={() => '/pf/roles'}
              >
                A role can be deleted once nobody has it.
              </Action>
            </>
          )}
        </>
      }
    >
      <Panel title="Permissions" isFlush>
        <Permissions grants={role.grants} />
      </Panel>
    </Page>
  );
}
