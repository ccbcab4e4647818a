import { Alert, Button, PasswordInput, Stack, TextInput } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import { useState } from 'react';
import { Link } from 'react-router';
import { call } from '../api/client.ts';
import { memberSession } from '../api/session.ts';
import { Doorway } from './doorway.tsx';

const LAST_ORGANIZATION = 'hearth.organization';

export function SignIn() {
  const [body, setBody] = useState({
    organization: localStorage.getItem(LAST_ORGANIZATION) ?? '',
    email: '',
    password: '',
  });
  const signIn = useMutation({
    mutationFn: () => call('POST /pf/sessions', { body }),
    onSuccess(session) {
      localStorage.setItem(LAST_ORGANIZATION, body.organization);
      memberSession.set(session);
    },
  });
  const bind = (name: keyof typeof body) => ({
    name,
    required: true,
    withAsterisk: false,
    value: body[name],
    onChange: ({ target }: { target: { value: string } }) => setBody((old) => ({ ...old, [name]: target.value })),
  });
  return (
    <Doorway title="Sign in" footer={<Link to="/ops/map">Operator sign-in</Link>}>
      <form
        onSubmit={(event) => {
          event.preventDefault();
          signIn.mutate();
        }}
      >
        <Stack>
          <TextInput label="Organization" autoCapitalize="none" {...bind('organization')} />
          <TextInput label="Email" type="email" autoComplete="username" {...bind('email')} />
          <PasswordInput label="Password" autoComplete="current-password" {...bind('password')} />
          {signIn.error && <Alert color="red">{signIn.error.message}</Alert>}
          <Button type="submit" loading={signIn.isPending}>
            Sign in
          </Button>
        </Stack>
      </form>
    </Doorway>
  );
}
