import type { EmployeeSummary } from '@hearth/contracts';
import { Fault, type MemberContext } from '@hearth/platform';

// IT keeps no copy of a name. It asks the owner, and answers without one while the owner cannot.

function nothingIfAway(error: unknown): undefined {
  if (!(error instanceof Fault)) throw error;
}

export const employeeName = ({ api, member }: MemberContext, id: string) =>
  api(member.organizationId)
    .then(async (workforce) => (await workforce.get<EmployeeSummary>(`/hr/service/employees/${id}`)).full_name)
    .catch(nothingIfAway);

export async function userNames({ asCaller }: MemberContext, ids: readonly (string | undefined)[]) {
  const names = new Map<string | undefined, string | undefined>();
  for (const id of new Set(ids.filter(Boolean))) {
    const page = await asCaller()
      .get<{ colleagues: { name?: string }[] }>(`/pf/colleagues?user_id=${id}`)
      .catch(nothingIfAway);
    // One failure is enough to know, and each further one might take as long.
    if (!page) break;
    names.set(id, page.colleagues[0]?.name);
  }
  return names;
}
