import { useEffect, useState } from 'react';
import { Link, useLocation, useNavigate } from 'react-router';
import { lastOrganization, memberSession } from '../../api/session.ts';
import { Doorway, Form, Loading, Notice } from '../../blocks/index.ts';
import { finishSingleSignOn } from '../../shell/single-sign-on.ts';

const back = <Link to="/">Back to sign-in</Link>;

/** After the #, where no server or proxy logs it. */
const useToken = () => useLocation().hash.slice(1);

export function AcceptInvitation() {
  const navigate = useNavigate();
  return (
    <Doorway title="Welcome to Hearth" description="Choose a password to accept your invitation." footer={back}>
      <Form
        of="POST /pf/invitation-acceptances"
        submit="Accept invitation"
        isNarrow
        fixed={{ token: useToken() }}
        onDone={(session) => {
          memberSession.set(session);
          void navigate('/', { replace: true });
        }}
      />
    </Doorway>
  );
}

export function ForgotPassword() {
  const [isSent, setIsSent] = useState(false);
  return (
    <Doorway title="Forgot your password?" description="We will mail you a link to choose a new one." footer={back}>
      {isSent ? (
        <Notice tone="good">If this address belongs to a user, a link is on its way.</Notice>
      ) : (
        <Form
          of="POST /pf/password-reset-requests"
          submit="Send the link"
          isNarrow
          fields={{ organization: { help: 'Its short name' } }}
          initial={{ organization: lastOrganization.get() }}
          onDone={() => setIsSent(true)}
        />
      )}
    </Doorway>
  );
}

export function ResetPassword() {
  const navigate = useNavigate();
  return (
    <Doorway title="Choose a new password" description="You will be signed out everywhere." footer={back}>
      <Form
        of="POST /pf/password-resets"
        submit="Change password"
        done="Password changed. Sign in with the new one."
        isNarrow
        fixed={{ token: useToken() }}
        onDone={() => void navigate('/', { replace: true })}
      />
    </Doorway>
  );
}

export function SingleSignOn() {
  const { search } = useLocation();
  const navigate = useNavigate();
  const [failure, setFailure] = useState<Error>();
  useEffect(() => {
    finishSingleSignOn(search).then((returnTo) => navigate(returnTo, { replace: true }), setFailure);
  }, [search, navigate]);
  return (
    <Doorway title="Single sign-on" footer={back}>
      {failure ? <Notice tone="bad">{failure.message}</Notice> : <Loading />}
    </Doorway>
  );
}
