import { randomBytes } from 'node:crypto';
import { ById, Id, isRecord, Shape } from '@hearth/contracts';
import {
  aggregate,
  checkStorable,
  derivedId,
  internal,
  invalid,
  issueToken,
  parseJson,
  readToken,
  refuse,
  Upload,
} from '@hearth/platform';
import { Webhook } from 'standardwebhooks';
import { Type } from 'typebox';
import { startExecution } from '../executions/start.ts';
import { ByToken } from '../shapes.ts';
import { command, openRoute } from '../toolkit.ts';
import { MAX_STEP_BYTES } from '../workflows/evaluate.ts';
import { workflows } from '../workflows/workflow.ts';
import { passesFilter } from './matching.ts';

const PREFIX = 'hw';

const issued = internal('fw_hook_issued').of<{ token: string }>().withPersonal<{ secret: string }>();

/** A workflow's address for webhooks, under the workflow's id. */
export const hook = aggregate<{ token: string; secret?: string }>('hook').startsWith(issued, ({ data, personal }) => ({
  ...data,
  ...personal,
}));

function isSigned(secret: string, body: Buffer, headers: Readonly<Record<string, unknown>>): boolean {
  const names = ['webhook-id', 'webhook-timestamp', 'webhook-signature'];
  try {
    new Webhook(secret).verify(
      body,
      Object.fromEntries(names.map((name) => [name, typeof headers[name] === 'string' ? headers[name] : ''])),
      { jsonParse: false },
    );
    return true;
  } catch {
    return false;
  }
}

export const webhookRoutes = [
  command({
    method: 'POST',
    path: '/workflows/:id/webhook-secret',
    summary: "Get a workflow's address for webhooks, and a new secret in place of any earlier one",
    permission: 'fw.workflows.admin',
    params: ById,
    response: Shape({ path: Type.String(), secret: Type.String() }),
    async handle({ params: { id } }, { load, find, append, organizationId }) {
      await load(workflows.head, id);
      const { token } = (await find(hook, id)) ?? issueToken(PREFIX, organizationId, id);
      const secret = `whsec_${randomBytes(32).toString('base64')}`;
      await append(hook, id, issued({ token }, { subjectId: id, details: { secret } }));
      return { path: `/api/v1/fw/hooks/${token}`, secret };
    },
  }),

  openRoute({
    method: 'POST',
    path: '/hooks/:token',
    summary: 'Start a workflow with a JSON object, signed by the Standard Webhooks scheme',
    permission: 'public',
    requestsPerMinute: 600,
    params: ByToken,
    body: Upload(MAX_STEP_BYTES),
    status: 202,
    response: Shape({ execution_id: Type.Optional(Id) }),
    async handle({ params: { token }, body }, { tenant, headers }) {
      const named = readToken(PREFIX, token);
      const known = named && (await tenant(named.organizationId).inspect(({ find }) => find(hook, named.id)));
      if (!named || known?.token !== token || !known.secret || !isSigned(known.secret, body, headers))
        throw refuse('WEBHOOK_NOT_SIGNED');
      const data = parseJson(body);
      checkStorable(data, 'body');
      if (!isRecord(data)) throw invalid([{ field: 'body', problem: 'must be a JSON object' }]);

      return tenant(named.organizationId).transact(async (work) => {
        const { live } = await work.load(workflows.head, named.id);
        const revision = live ? await workflows.at(work, named.id, live) : undefined;
        if (revision?.definition.trigger.type !== 'webhook') throw refuse('WORKFLOW_NOT_STARTABLE');
        if (!passesFilter(revision.definition.trigger, data)) return {};
        const execution_id = derivedId(named.id, 'webhook', String(headers['webhook-id']));
        await startExecution(
          work,
          execution_id,
          revision,
          { triggerType: 'webhook', since: work.now, lineage: [] },
          { trigger: data },
        );
        return { execution_id };
      });
    },
  }),
];
