import { isErrorCode } from '@hearth/contracts';
import { ApiError, type MemberContext, refuse } from '@hearth/platform';

export interface Affiliate {
  call<Body>(method: string, path: string, body?: unknown): Promise<Body>;
}

/**
 * Another organization's books, reached over the API as the caller's own membership of it.
 * Its guard, permissions and audit log thus apply as if they had signed in there, and nothing here reads across tenants.
 */
export async function affiliateOf({ asCaller, member }: MemberContext, organization_id: string): Promise<Affiliate> {
  const client = asCaller();
  const passOn = (error: unknown): never => {
    if (!(error instanceof ApiError)) throw error;
    // One answer for no membership, no permission and no such organization, so that none of them can be probed for.
    if (error.status === 401 || error.status === 403 || error.code === 'MEMBERSHIP_NOT_FOUND')
      throw refuse('ACCESS_DENIED', { organization_id });
    throw error.status < 500 && isErrorCode(error.code)
      ? refuse(error.code, { ...error.details, organization_id })
      : refuse('SERVICE_UNAVAILABLE');
  };
  const session =
    organization_id === member.organizationId
      ? undefined
      : await client.post<{ access_token: string }>('/pf/me/organization-switches', { organization_id }).catch(passOn);
  const headers = session && { authorization: `Bearer ${session.access_token}` };
  return {
    call: <Body>(method: string, path: string, body?: unknown) =>
      client.call<Body>(method, path, body, headers).catch(passOn),
  };
}
