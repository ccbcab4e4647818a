import type { ErrorCode } from '@hearth/contracts';
import { type MemberContext, refuse } from '@hearth/platform';

/** Refuses unless finance has this record. It asks with the caller's rights, and only when an id is given. */
export async function checkInFinance(context: MemberContext, path: string, id: string | undefined, missing: ErrorCode) {
  if (!id) return;
  const { status } = await context
    .asCaller()
    .request('GET', `/fa/${path}/${id}`)
    .catch(() => ({ status: 503 }));
  if (status !== 200) throw refuse(status === 404 ? missing : status === 403 ? 'ACCESS_DENIED' : 'SERVICE_UNAVAILABLE');
}
