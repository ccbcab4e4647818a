import {
  ById,
  consumersOf,
  ErasureReceipt,
  Id,
  IsoDate,
  Line,
  pfErasureConfirmed,
  pfErasureRequested,
  Shape,
} from '@hearth/contracts';
import { dayIn, type Feature, found } from '@hearth/platform';
import { Type } from 'typebox';
import { organization } from '../organizations/organization.ts';
import { command, openRoute, react, route } from '../toolkit.ts';
import { setAccess } from '../users/commands.ts';
import { user } from '../users/user.ts';
import { confirm, type Person, person, placeHold, releaseHold, requestErasure } from './person.ts';

function receiptOf(
  organization_id: string,
  subject_id: string,
  { erasureRequestedAt, confirmations }: Person,
): ErasureReceipt {
  const services = consumersOf(pfErasureRequested.name).map((service) => {
    const confirmation = confirmations.find((each) => each.service === service);
    return { service, erased_at: confirmation?.erasedAt, stream_count: confirmation?.streamCount };
  });
  const status = services.every(({ erased_at }) => erased_at) ? 'complete' : 'pending';
  return {
    organization_id,
    subject_id,
    status,
    requested_at: found(erasureRequestedAt, 'ERASURE_NOT_FOUND'),
    services,
  };
}

const Holds = Shape({
  holds: Type.Array(Shape({ hold_id: Id, until: Type.Optional(IsoDate), reason: Type.Optional(Line(500)) })),
});

const holdsOf = (state: Person | undefined) => ({
  holds: state?.holds.map(({ id, ...hold }) => ({ hold_id: id, ...hold })) ?? [],
});

const erasureOf = {
  path: '/organizations/:id/erasures/:subject_id',
  permission: 'operator',
  params: Shape({ id: Id, subject_id: Id }),
  response: ErasureReceipt,
} as const;

export const noteConfirmation = react(
  pfErasureConfirmed,
  ({ payload: { subject_id, service, stream_count, erased_at } }, { execute }) =>
    execute(person, subject_id, confirm, { service, streamCount: stream_count, erasedAt: erased_at }),
);

export const erasure: Feature = {
  aggregates: [person],
  routes: [
    command({
      method: 'POST',
      path: '/people/:id/retention-holds',
      summary: "Forbid the erasure of a resident's or a user's records",
      permission: 'pf.holds.manage',
      params: ById,
      body: Shape({ reason: Line(500), until: Type.Optional(IsoDate) }),
      status: 201,
      response: Shape({ hold_id: Id }),
      async handle({ params, body }, { start, newId }) {
        const id = newId();
        await start(person, params.id, placeHold, { id, subjectId: params.id, ...body });
        return { hold_id: id };
      },
    }),

    route({
      method: 'GET',
      path: '/people/:id/retention-holds',
      summary: "List a person's retention holds",
      permission: 'pf.holds.manage',
      params: ById,
      response: Holds,
      handle: async ({ params }, { inspect }) => holdsOf(await inspect(({ find }) => find(person, params.id))),
    }),

    command({
      method: 'DELETE',
      path: '/people/:id/retention-holds/:hold_id',
      summary: 'Release a retention hold',
      permission: 'pf.holds.manage',
      params: Shape({ id: Id, hold_id: Id }),
      response: Holds,
      handle: async ({ params }, { start }) =>
        holdsOf((await start(person, params.id, releaseHold, params.hold_id)).state),
    }),

    openRoute({
      ...erasureOf,
      method: 'PUT',
      summary: 'Erase a person in every service. This cannot be undone',
      audit: 'everything',
      body: Shape({ reason: Line(500) }),
      status: 202,
      handle: ({ params: { id, subject_id: subjectId } }, { tenant }) =>
        tenant(id).transact(async (work) => {
          const today = dayIn((await work.load(organization, id)).timeZone, work.now);
          const { state } = await work.start(person, subjectId, requestErasure, { subjectId, today });
          if (await work.find(user, subjectId)) await setAccess(work, subjectId, { isActive: false });
          return receiptOf(id, subjectId, state);
        }),
    }),

    openRoute({
      ...erasureOf,
      method: 'GET',
      summary: "Read an erasure's receipt",
      audit: 'nothing',
      requestsPerMinute: 1200,
      handle: async ({ params: { id, subject_id } }, { tenant }) =>
        receiptOf(id, subject_id, await tenant(id).inspect(({ load }) => load(person, subject_id))),
    }),
  ],
};
