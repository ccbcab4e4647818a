import { allows } from '@hearth/contracts/forms';
import { createContext, useContext } from 'react';
import type { Output } from './operations.ts';
import { operatorSession } from './session.ts';

export interface Member {
  readonly user: Output<'GET /pf/me'>;
  readonly organization: Output<'GET /pf/organization'>;
}

export const MemberContext = createContext<Member | undefined>(undefined);

/** Who is signed in. Nobody is on a public page, and there need not be on an operator's. */
export const useMember = () => useContext(MemberContext);

/** Whether to offer something. The services decide whether it is allowed. */
export function useCan(): (permission: string | undefined) => boolean {
  const user = useMember()?.user;
  const grants = user ? [user, ...user.site_grants].flatMap((each) => each.grants) : [];
  const operator = operatorSession.use();
  return (permission) => {
    if (permission === undefined || permission === 'public') return true;
    return permission === 'operator' ? operator !== undefined : allows(grants, permission);
  };
}

/** The date in the organization's time zone, as YYYY-MM-DD. */
export function useToday(): string {
  const timeZone = useMember()?.organization.time_zone;
  return new Date().toLocaleDateString('sv', { timeZone });
}
