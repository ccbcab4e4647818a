import { Button, Stack, TextInput } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import { useState } from 'react';
import { useParams } from 'react-router';
import { ApiError, call, Doorway, Loaded, Notice, useApi } from '../../blocks/index.ts';
import { defaultsOf, Questions } from './answers.tsx';
import type { FormDefinition } from './definitions.ts';

function Answering({ form, path }: { form: FormDefinition; path: { token: string } }) {
  const [answers, setAnswers] = useState(() => defaultsOf(form));
  const [typed, setTyped] = useState({ email: '', code: '', signed_name: '' });
  const [email, code] = [typed.email.trim(), typed.code.trim()];
  const ask = useMutation({
    mutationFn: (to: string) => call('POST /fw/public-forms/{token}/codes', { path, body: { email: to } }),
  });
  const send = useMutation({
    mutationFn: () =>
      call('POST /fw/public-forms/{token}/submissions', {
        path,
        body: { email, code, answers, signed_name: typed.signed_name.trim() || undefined },
      }),
  });
  if (send.isSuccess) return <Notice tone="good">Thank you. We have your form, and have sent you a receipt.</Notice>;

  const error = send.error ?? ask.error;
  const problems = error instanceof ApiError ? error.problems : {};
  const isSent = ask.isSuccess && ask.variables === email;
  const input = (name: keyof typeof typed) => ({
    required: true,
    error: problems[name],
    value: typed[name],
    onChange: ({ target }: { target: HTMLInputElement }) => setTyped({ ...typed, [name]: target.value }),
  });
  return (
    <form
      noValidate
      onSubmit={(event) => {
        event.preventDefault();
        if (isSent) send.mutate();
        else ask.mutate(email);
      }}
    >
      <Stack>
        <Questions form={form} answers={answers} onChange={setAnswers} problems={problems} />
        {form.signatures?.some(({ roles }) => !roles) && (
          <TextInput
            {...input('signed_name')}
            label="Signature"
            description="Typing your full name signs these answers."
          />
        )}
        <TextInput
          {...input('email')}
          label="Your e-mail address"
          description="We send a code to check that it is yours."
          type="email"
          autoComplete="email"
        />
        {isSent && (
          <TextInput
            {...input('code')}
            label="Code"
            description={`It works for ${ask.data.valid_for_minutes} minutes.`}
            inputMode="numeric"
            autoComplete="one-time-code"
          />
        )}
        {error && Object.keys(problems).length === 0 && <Notice tone="bad">{error.message}</Notice>}
        <Button type="submit" loading={ask.isPending || send.isPending}>
          {isSent ? 'Hand in' : 'Send me a code'}
        </Button>
        {isSent && (
          <Button variant="subtle" size="xs" onClick={() => (send.reset(), ask.mutate(email))}>
            Send a new code
          </Button>
        )}
      </Stack>
    </form>
  );
}

export function PublicForm() {
  const { token = '' } = useParams();
  const query = useApi('GET /fw/public-forms/{token}', { path: { token } });
  return (
    <Doorway title={query.data?.form.name ?? 'Form'} description={query.data?.form.description}>
      <Loaded query={query}>{({ form }) => <Answering form={form} path={{ token }} />}</Loaded>
    </Doorway>
  );
}
