import { Text } from '@mantine/core';
import { Link } from 'react-router';
import { memberSession } from '../../api/session.ts';
import { Action, Facts, humanize, Loaded, Page, Panel, Table, useApi, useMember } from '../../blocks/index.ts';
import { SetUpCodes } from './two-step.tsx';

const Memberships = () => (
  <Panel
    title="Linked organizations"
    isFlush
    actions={
      <Action
        of="POST /pf/me/memberships"
        label="Link an organization"
        done="Linked"
        fields={{ organization: { help: 'Its short name' }, password: { label: 'Your password there' } }}
      >
        <Text size="sm">Sign in to the other organization once, and you can switch between the two from the menu.</Text>
      </Action>
    }
  >
    <Loaded query={useApi('GET /pf/me/memberships', {})}>
      {({ memberships }) => (
        <Table
          rows={memberships}
          empty="None is linked"
          columns={['name', { field: 'slug', label: 'Short name' }]}
          rowActions={({ organization_id: id, name }) => (
            <Action
              of="DELETE /pf/me/memberships/{id}"
              label="Unlink"
              title={`Unlink ${name}?`}
              size="md"
              done="Unlinked"
              isDanger
              path={{ id }}
            />
          )}
        />
      )}
    </Loaded>
  </Panel>
);

export function MyAccount() {
  const member = useMember();
  if (!member) return null;
  const { user, organization } = member;
  const { has_password = false, has_totp = false } = user.sign_in ?? {};
  const proof = { password: { label: 'Current password' }, code: { isHidden: !has_totp, isRequired: has_totp } };
  return (
    <Page actions={<Link to="/pf/notifications?tab=preferences">Notification preferences</Link>}>
      <Panel>
        <Facts
          record={user}
          facts={[
            'name',
            'email',
            {
              label: 'Roles',
              value: ({ roles, site_roles }) => [
                ...roles.map(humanize),
                ...site_roles.map(({ role }) => `${humanize(role)} (some sites)`),
              ],
            },
            { label: 'Organization', value: () => `${organization.name} (${organization.slug})` },
          ]}
        />
      </Panel>
      <Panel
        title="Signing in"
        actions={
          <>
            {has_password && (
              <Action
                of="POST /pf/me/password"
                label="Change password"
                size="md"
                done="Password changed"
                fields={proof}
                onDone={memberSession.set}
              >
                <Text size="sm">You will be signed out everywhere else.</Text>
              </Action>
            )}
            {has_password && <SetUpCodes isOn={has_totp} />}
            {has_totp && (
              <Action of="POST /pf/me/totp/removal" label="Turn off codes" size="md" isDanger fields={proof} />
            )}
            <Action
              of="POST /pf/me/sign-out"
              label="Sign out everywhere"
              size="md"
              done="Signed out"
              fixed={{ everywhere: true }}
              onDone={() => memberSession.set(undefined)}
            >
              <Text size="sm">This ends your sessions on every device, this one too.</Text>
            </Action>
          </>
        }
      >
        <Facts
          record={user}
          facts={[
            { label: 'Password', value: () => (has_password ? 'Set' : 'None: you use single sign-on') },
            { label: 'Two-step sign-in', value: () => (has_totp ? 'On' : 'Off') },
          ]}
        />
      </Panel>
      <Memberships />
    </Page>
  );
}
