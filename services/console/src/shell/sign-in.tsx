import { Button, Divider, Stack, TextInput } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import { useState } from 'react';
import { Link } from 'react-router';
import { ApiError } from '../api/api-error.ts';
import { call } from '../api/client.ts';
import { lastOrganization, memberSession } from '../api/session.ts';
import { Notice } from '../blocks/status.tsx';
import { Doorway } from './doorway.tsx';
import { beginSingleSignOn } from './single-sign-on.ts';

const asksForCode = (error: Error) => error instanceof ApiError && error.code === 'CODE_REQUIRED';

export function SignIn() {
  const [typed, setTyped] = useState({ organization: lastOrganization.get() ?? '', email: '', password: '', code: '' });
  const [needsCode, setNeedsCode] = useState(false);
  const organization = typed.organization.trim().toLowerCase();
  const signIn = useMutation({
    async mutationFn(how: 'password' | 'sso') {
      if (!organization) throw new Error("Enter your organization's short name first.");
      lastOrganization.set(organization);
      if (how === 'sso') return beginSingleSignOn(organization);
      const body = { ...typed, organization, code: typed.code || undefined };
      return memberSession.set(await call('POST /pf/sessions', { body }));
    },
    onError: (error) => setNeedsCode(needsCode || asksForCode(error)),
  });
  const bind = (name: keyof typeof typed) => ({
    name,
    required: true,
    withAsterisk: false,
    value: typed[name],
    onChange: ({ target }: { target: { value: string } }) => setTyped((old) => ({ ...old, [name]: target.value })),
  });
  const footer = (
    <>
      <Link to="/forgot-password">Forgot your password?</Link>
      <Link to="/ops/map">Operator sign-in</Link>
    </>
  );
  return (
    <Doorway title="Sign in" footer={footer}>
      <form
        onSubmit={(event) => {
          event.preventDefault();
          signIn.mutate('password');
        }}
      >
        <Stack>
          <TextInput
            label="Organization"
            placeholder="Its short name"
            autoCapitalize="none"
            {...bind('organization')}
          />
          <TextInput label="Email" type="email" autoComplete="username" {...bind('email')} />
          <TextInput label="Password" type="password" autoComplete="current-password" {...bind('password')} />
          {needsCode && (
            <TextInput
              label="Code"
              description="From your authenticator app, or a recovery code"
              autoComplete="one-time-code"
              autoFocus
              {...bind('code')}
            />
          )}
          {signIn.error && !asksForCode(signIn.error) && <Notice tone="bad">{signIn.error.message}</Notice>}
          <Button type="submit" loading={signIn.isPending && signIn.variables === 'password'}>
            Sign in
          </Button>
          <Divider label="or" />
          <Button
            variant="default"
            loading={signIn.isPending && signIn.variables === 'sso'}
            onClick={() => signIn.mutate('sso')}
          >
            Use single sign-on
          </Button>
        </Stack>
      </form>
    </Doorway>
  );
}
