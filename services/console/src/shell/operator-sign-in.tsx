import { Link } from 'react-router';
import { operatorSession } from '../api/session.ts';
import { Form } from '../blocks/form/form.tsx';
import { Doorway } from './doorway.tsx';

export const OperatorSignIn = () => (
  <Doorway
    title="Operator sign-in"
    description="For those who run this installation. A session lasts 15 minutes."
    footer={<Link to="/">Back to your organization</Link>}
  >
    <Form
      of="POST /pf/operator-sessions"
      submit="Sign in"
      isNarrow
      fields={{
        key: { label: 'Operator key', as: 'password', help: 'The value of HEARTH_OPERATOR_KEY' },
        name: { label: 'Your name', help: 'Recorded with what you do' },
      }}
      onDone={operatorSession.set}
    />
  </Doorway>
);
