import { lazy, useMemo } from 'react';
import { Outlet, useLocation } from 'react-router';
import { MemberContext, useCan } from '../api/member.ts';
import { useApi } from '../api/queries.ts';
import { memberSession, operatorSession } from '../api/session.ts';
import { pageAt } from '../areas.ts';
import { Failure, Loading } from '../blocks/states.tsx';
import { Forbidden } from './dead-ends.tsx';
import { Shell } from './shell.tsx';

const SignIn = lazy(async () => ({ default: (await import('./sign-in.tsx')).SignIn }));
const OperatorSignIn = lazy(async () => ({ default: (await import('./operator-sign-in.tsx')).OperatorSignIn }));

function Permitted() {
  const { pathname } = useLocation();
  const permission = pageAt(pathname)?.permission;
  const can = useCan();
  // The key keeps one record's half-filled form from appearing on the next record's page.
  return permission && !can(permission) ? <Forbidden permission={permission} /> : <Outlet key={pathname} />;
}

function SignedIn({ isMember }: { isMember: boolean }) {
  const user = useApi('GET /pf/me', {}, { enabled: isMember });
  const organization = useApi('GET /pf/organization', {}, { enabled: isMember });
  const member = useMemo(
    () => user.data && organization.data && { user: user.data, organization: organization.data },
    [user.data, organization.data],
  );
  const needsMember = pageAt(useLocation().pathname)?.permission !== 'operator';
  const error = user.error ?? organization.error;
  if (needsMember && !member)
    return error ? (
      <Failure error={error} retry={() => Promise.all([user.refetch(), organization.refetch()])} />
    ) : (
      <Loading />
    );
  return (
    <MemberContext value={member}>
      <Shell>
        <Permitted />
      </Shell>
    </MemberContext>
  );
}

/** Asks for the sign-in that a page needs at the page's own address, so that a link leads where it pointed. */
export function Gate() {
  const [member, operator] = [memberSession.use(), operatorSession.use()];
  const isOperators = pageAt(useLocation().pathname)?.permission === 'operator';
  if (isOperators && !operator) return <OperatorSignIn />;
  if (!isOperators && !member) return <SignIn />;
  return <SignedIn key={member?.user_id} isMember={member !== undefined} />;
}
