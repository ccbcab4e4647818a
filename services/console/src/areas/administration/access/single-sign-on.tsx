import { Text } from '@mantine/core';
import { Action, Empty, Facts, Loaded, Page, Panel, Status, useApi } from '../../../blocks/index.ts';
import { oneLine } from '../editing/inputs.tsx';
import { Copyable } from '../editing/secret.tsx';

const fields = {
  issuer: oneLine('Issuer', "The provider's address, such as https://login.example.org"),
  client_id: { label: 'Client ID', isWide: true },
  client_secret: { as: 'password', help: 'It is never shown again, so enter it with every change.', isWide: true },
  is_enabled: { label: 'Offer single sign-on' },
  is_required: { label: 'Require it', help: 'Only administrators may then use a password.' },
  trusts_unverified_email: {
    label: 'Trust addresses that the provider has not marked as verified',
    help: 'Only if its users cannot choose their own addresses.',
  },
} as const;

export function SingleSignOn() {
  const answer = useApi('GET /pf/identity-provider', {});
  const { data } = answer;
  return (
    <Page
      description="Users who exist in Hearth sign in through your OpenID Connect provider, and are matched by address."
      badge={data && <Status value={data.is_enabled ? 'on' : 'off'} tone={data.is_enabled ? 'good' : 'neutral'} />}
      actions={
        data && (
          <Action
            of="PUT /pf/identity-provider"
            label={data.issuer ? 'Edit provider' : 'Set up provider'}
            isPrimary
            record={data}
            initial={data.issuer ? undefined : { is_enabled: true }}
            fields={fields}
          />
        )
      }
    >
      <Loaded query={answer}>
        {(provider) => (
          <>
            <Panel title="Redirect address">
              <Text size="sm" mb="xs">
                Register Hearth with your provider as a web application, and give it this address.
              </Text>
              <Copyable text={provider.redirect_uri} />
            </Panel>
            <Panel title="Provider">
              {provider.issuer ? (
                <Facts
                  record={provider}
                  facts={[
                    { field: 'issuer', isWide: true },
                    { label: 'Client ID', render: ({ client_id }) => <code className="code">{client_id}</code> },
                    { label: 'Required', value: ({ is_required = false }) => is_required },
                    {
                      label: 'Trusts unverified addresses',
                      value: ({ trusts_unverified_email = false }) => trusts_unverified_email,
                    },
                  ]}
                />
              ) : (
                <Empty title="No provider is set up">Everyone signs in with a password.</Empty>
              )}
            </Panel>
          </>
        )}
      </Loaded>
    </Page>
  );
}
