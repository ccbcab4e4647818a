import { isErrorCode } from '@hearth/contracts';
import { ApiError, Fault, refuse, type Surroundings } from '@hearth/platform';

/** Reads from pm-practice for a request. What it does not find, we do not; if it is away, so are we. */
export async function fromPractice<Body>({ api }: Surroundings, organizationId: string, path: string): Promise<Body> {
  try {
    return await (await api(organizationId)).get<Body>(`/pm/service${path}`);
  } catch (error) {
    if (error instanceof ApiError && [404, 410].includes(error.status) && isErrorCode(error.code))
      throw refuse(error.code);
    throw error instanceof Fault ? refuse('SERVICE_UNAVAILABLE') : error;
  }
}
