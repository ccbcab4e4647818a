import type { ErrorCode } from '@hearth/contracts';
import { refuse } from '../domain/refusal.ts';
import type { MemberContext } from './route.ts';

/** Reads another core's record with the caller's own rights, to check an id that they gave. */
export async function readAsCaller<Body>({ asCaller }: MemberContext, path: string, missing: ErrorCode): Promise<Body> {
  const answer = await asCaller()
    .request<Body>('GET', path)
    .catch(() => undefined);
  if (answer?.status === 200) return answer.body;
  if (answer?.status === 403) throw refuse('ACCESS_DENIED');
  throw refuse(answer?.status === 404 || answer?.status === 410 ? missing : 'SERVICE_UNAVAILABLE');
}
