import { ById, Id, Instant, Shape, Text } from '@hearth/contracts';
import {
  type AggregateBuilder,
  about,
  type Decision,
  internal,
  type NewEvent,
  refuse,
  type Work,
  wrongStatus,
} from '@hearth/platform';
import { Type } from 'typebox';

/** The part of a document's state that says who must approve it, and who did. */
export interface Review {
  readonly status: string;
  readonly submitted_by: string;
  /** Set once a chain of approvers has taken it up. */
  readonly approval_request_id?: string;
  readonly decided_by?: string;
  readonly decided_at?: string;
  readonly comments?: string;
}

export interface Verdict {
  readonly approved: boolean;
  readonly by: string;
  readonly comments?: string;
  /** Set when a chain of approvers gave it. */
  readonly requestId?: string;
}

/** With no request, the chain has handed it back. */
const referred = internal('fa_approval_referred').of<{ requestId?: string }>();
export const decided = internal('fa_approval_decided')
  .of<{ approved: boolean; by: string }>()
  .withPersonal<{ comments?: string }>();

type ReviewEvent = ReturnType<typeof referred | typeof decided>;

export const withReview = <State extends Review, Event extends NewEvent>(
  document: AggregateBuilder<State, Event>,
): AggregateBuilder<State, Event | ReviewEvent> =>
  document
    .on(referred, (state, { data }) => ({ ...state, approval_request_id: data.requestId }))
    .on(decided, (state, { data, personal, recordedAt }) => ({
      ...state,
      ...personal,
      status: data.approved ? 'approved' : 'rejected',
      decided_by: data.by,
      decided_at: recordedAt,
    }));

/** Records a verdict, followed by the events that the document adds to it. The comments are about `subjectId`. */
export function conclude<Event extends NewEvent>(
  review: Review,
  { approved, by, comments, requestId }: Verdict,
  subjectId: string,
  consequences: readonly Event[],
): Decision<Event | ReviewEvent> {
  if (review.status !== 'submitted') return wrongStatus(review);
  if (requestId !== review.approval_request_id)
    return refuse('IN_APPROVAL_CHAIN', { request_id: review.approval_request_id });
  if (approved && by === review.submitted_by) return refuse('SELF_APPROVAL');
  return [decided({ approved, by }, about(subjectId, { comments })), ...consequences];
}

/** A kind of document that a chain of approvers can decide. Each function passes over an id of anything else. */
export interface Approvable {
  refer(work: Work, id: string, requestId: string): Promise<void>;
  hear(work: Work, id: string, verdict: Verdict & { requestId: string }): Promise<void>;
}

export function approvable<State extends Review, Event extends NewEvent>(
  document: AggregateBuilder<State, Event | ReviewEvent>,
  decide: (work: Work, id: string, verdict: Verdict) => Promise<unknown>,
): Approvable {
  return {
    async refer({ find, append }, id, requestId) {
      const review = await find(document, id);
      if (review?.status === 'submitted' && review.approval_request_id !== requestId)
        await append(document, id, referred({ requestId }));
    },
    async hear(work, id, verdict) {
      const review = await work.find(document, id);
      if (review?.status !== 'submitted' || review.approval_request_id !== verdict.requestId) return;
      // The chain knows only who released a held bill, and so may end with the one who entered it.
      if (verdict.approved && verdict.by === review.submitted_by) await work.append(document, id, referred({}));
      else await decide(work, id, verdict);
    },
  };
}

export const reviewFields = {
  submitted_by: Id,
  approval_request_id: Type.Optional(Id),
  decided_by: Type.Optional(Id),
  decided_at: Type.Optional(Instant),
  comments: Type.Optional(Type.String()),
};

export const verdictFields = { approved: Type.Boolean(), comments: Type.Optional(Text(2000)) };

/** What the routes that give a verdict have in common. */
export const verdictRoute = { method: 'POST', params: ById, body: Shape(verdictFields) } as const;
