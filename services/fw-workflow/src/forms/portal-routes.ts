import { randomBytes, randomInt } from 'node:crypto';
import { ById, Email, FieldChanges, Id, Line, type MailRequest, Shape } from '@hearth/contracts';
import {
  derivedId,
  digestOf,
  invalid,
  issueToken,
  type OpenContext,
  readToken,
  refuse,
  type Work,
} from '@hearth/platform';
import { Type } from 'typebox';
import { ByToken, Whole } from '../shapes.ts';
import { command, type Db, openRoute, route } from '../toolkit.ts';
import { Form, forms } from './form.ts';
import { addSignature, confirmReceipt, formOf, liveForm, openSubmission } from './handing-in.ts';
import { CODE_MINUTES, codeUsed, countCode, portal, portalSet, sendCode, tryCode, verification } from './portal.ts';
import { cameFromOutside, submission } from './submission.ts';

const { Optional } = Type;
const PREFIX = 'hf';
const DEFAULT_PER_HOUR = 60;

const Settings = Shape({ is_active: Type.Boolean(), max_per_hour: Optional(Whole(1, 1000)) });
const Portal = Shape({ ...Settings.properties, token: Optional(Type.String()) });

async function portalOf({ load, find }: Work, formId: string) {
  await load(forms.head, formId);
  const { token, isActive = false, maxPerHour = DEFAULT_PER_HOUR } = (await find(portal, formId)) ?? {};
  return { token, is_active: isActive, max_per_hour: maxPerHour };
}

/** A wrong address, a closed portal and a form that is not published all look alike. */
async function enter(token: string, { tenant }: OpenContext<Db>) {
  const named = readToken(PREFIX, token);
  if (!named) throw refuse('FORM_NOT_FOUND');
  const { organizationId, id: formId } = named;
  const own = tenant(organizationId);
  const { salt, form } = await own.inspect(async (work) => {
    const settings = await work.load(portal, formId);
    if (settings.token !== token || !settings.isActive || !(await work.load(forms.head, formId)).live)
      throw refuse('FORM_NOT_FOUND');
    return { salt: settings.salt, form: (await liveForm(work, formId)).definition };
  });
  return { ...own, organizationId, formId, form, secretOf: (text: string) => digestOf(`${salt} ${text}`) };
}

const open = { permission: 'public', params: ByToken } as const;

export const portalRoutes = [
  command({
    method: 'PUT',
    path: '/forms/:id/portal',
    summary: 'Open a form to the public, or close it',
    permission: 'fw.forms.share',
    params: ById,
    body: Settings,
    response: Portal,
    async handle({ params: { id }, body }, work) {
      await work.load(forms.head, id);
      const { token, salt } = (await work.find(portal, id)) ?? {
        ...issueToken(PREFIX, work.organizationId, id),
        salt: randomBytes(16).toString('hex'),
      };
      await work.append(
        portal,
        id,
        portalSet({ token, salt, isActive: body.is_active, maxPerHour: body.max_per_hour ?? DEFAULT_PER_HOUR }),
      );
      return portalOf(work, id);
    },
  }),

  route({
    method: 'GET',
    path: '/forms/:id/portal',
    summary: "Read a form's public address",
    permission: 'fw.forms.view',
    params: ById,
    response: Portal,
    handle: ({ params }, { inspect }) => inspect((work) => portalOf(work, params.id)),
  }),

  openRoute({
    ...open,
    method: 'GET',
    path: '/public-forms/:token',
    summary: 'Read a form that is open to the public',
    response: Shape({ form: Form }),
    handle: async ({ params }, context) => ({ form: (await enter(params.token, context)).form }),
  }),

  openRoute({
    ...open,
    method: 'POST',
    path: '/public-forms/:token/codes',
    summary: 'Have a code sent to your e-mail address',
    requestsPerMinute: 10,
    body: Shape({ email: Email }),
    status: 202,
    response: Shape({ valid_for_minutes: Type.Integer() }),
    async handle({ params, body: { email } }, context) {
      const { organizationId, formId, transact, secretOf } = await enter(params.token, context);
      const code = await transact(async ({ execute, start }) => {
        const digits = String(randomInt(1_000_000)).padStart(6, '0');
        await execute(portal, formId, countCode, undefined);
        await start(verification, derivedId(secretOf(email)), sendCode, secretOf(digits));
        return digits;
      });
      // Sent from here and not by a job, which would have to store the address of someone who may never come back.
      const mail: MailRequest = {
        to: email,
        subject: 'Your code',
        text: `Your code is ${code}. It works for ${CODE_MINUTES} minutes.`,
      };
      await context
        .api(organizationId)
        .then((api) => api.post('/pf/service/mails', mail, { 'idempotency-key': secretOf(`${email} ${code}`) }))
        .catch(() => Promise.reject(refuse('SERVICE_UNAVAILABLE')));
      return { valid_for_minutes: CODE_MINUTES };
    },
  }),

  openRoute({
    ...open,
    method: 'POST',
    path: '/public-forms/:token/submissions',
    summary: 'Hand in a public form, with the code that was sent to you',
    requestsPerMinute: 20,
    body: Shape({
      email: Email,
      code: Type.String({ pattern: '^\\d{6}$' }),
      answers: FieldChanges,
      signed_name: Optional(Line(200)),
    }),
    status: 201,
    response: Shape({ submission_id: Id }),
    async handle({ params, body: { email, code, answers, signed_name: signedName } }, context) {
      const { formId, transact, secretOf } = await enter(params.token, context);
      const { submission_id } = await transact(async (work) => {
        const { events } = await work.execute(verification, derivedId(secretOf(email)), tryCode, secretOf(code));
        if (events[0]?.type !== codeUsed.type) return {};
        const portalId = derivedId(formId, 'portal');
        const { state } = await openSubmission(work, { formId, portalId, email }, answers, true);
        const report = {
          form_id: formId,
          submission_id: state.id,
          portal_config_id: portalId,
          submitted_at: work.now,
          verified: true,
        };
        await work.append(submission, state.id, cameFromOutside(report));
        const form = await formOf(work, state);
        for (const { key } of form.signatures?.filter(({ roles }) => !roles) ?? []) {
          if (!signedName) throw invalid([{ field: 'signed_name', problem: 'is required' }]);
          await addSignature(work, state.id, { form, key, signedName, revision: 1 });
        }
        work.schedule(confirmReceipt, { submissionId: state.id });
        return { submission_id: state.id };
      });
      if (!submission_id) throw refuse('INVALID_FORM_CODE', { field: 'code' });
      return { submission_id };
    },
  }),
];
