import { Id, Shape } from '@hearth/contracts';
import { derivedId, digestOf, parseJson, readToken, refuse, Upload } from '@hearth/platform';
import { Type } from 'typebox';
import { adapters } from '../adapters/index.ts';
import { requestRun } from '../runs/orchestrator.ts';
import { run } from '../runs/run.ts';
import { openRoute } from '../toolkit.ts';
import { connection } from './connection.ts';

export const HOOK_PREFIX = 'hs';

const MAX_CHANGES = 500;

export const hookRoute = openRoute({
  method: 'POST',
  path: '/hooks/:token',
  summary:
    "Take a signed webhook from a connection's system, and sync the records that it names. A redelivery gives the same run",
  permission: 'public',
  requestsPerMinute: 6000,
  params: Shape({ token: Type.String({ maxLength: 100 }) }),
  body: Upload(1024 * 1024),
  response: Shape({ run_id: Type.Optional(Id) }),
  async handle({ params: { token }, body }, { tenant, headers }) {
    const named = readToken(HOOK_PREFIX, token);
    const known = named && (await tenant(named.organizationId).inspect(({ find }) => find(connection, named.id)));
    const remote = known && adapters[known.adapter].remote;
    if (
      !named ||
      !remote ||
      known.hookToken !== token ||
      !known.webhookSecrets?.some((secret) => remote.isSigned(body, headers, secret))
    )
      throw refuse('WEBHOOK_NOT_SIGNED');

    const delivery = remote.deliveryIn(parseJson(body));
    const changes = [
      ...new Map(delivery.changes.map((change) => [`${change.entity} ${change.outsideId}`, change])).values(),
    ];
    if (changes.length > MAX_CHANGES) throw refuse('BODY_TOO_LARGE', { max_records: MAX_CHANGES });
    if (changes.length === 0) return {};
    const run_id = derivedId(named.id, 'delivery', delivery.id || digestOf(body));
    return tenant(named.organizationId).log(async (work) => {
      if (!(await work.find(run, run_id)))
        await requestRun(work, run_id, known, { mode: 'webhook', started_by: known.owner_id, changes });
      return { run_id };
    });
  },
});
