import type { ErrorCode } from '@hearth/contracts';
import { aggregate, derivedId, internal, type Work } from '@hearth/platform';
import { eventView, stateView } from '../toolkit.ts';

// Workflows, forms and decision tables are all edited by saving a new version, and are used at a fixed one.

export type Kind = 'workflow' | 'form' | 'decision_table';

export interface Revision<Definition> {
  readonly ownerId: string;
  /** From 1. */
  readonly number: number;
  readonly definition: Definition;
  readonly authorId: string;
}

export interface Head<Definition> extends Revision<Definition> {
  readonly savedAt: string;
  /** The version in use, if any is. */
  readonly live?: number;
  /** Since when some version has been in use without a break. */
  readonly liveSince?: string;
  /** How often `live` has changed. It tells a timer that it was set for something else. */
  readonly releases: number;
}

export const revisionId = (ownerId: string, number: number) => derivedId(ownerId, 'version', number);

export const rowOf = <Definition extends { readonly name: string }>(head: Head<Definition>) => ({
  definition_id: head.ownerId,
  name: head.definition.name,
  definition: head.definition,
  latest_version: head.number,
  live_version: head.live,
  author_id: head.authorId,
  saved_at: head.savedAt,
});

export function versioned<Definition extends { readonly name: string }>(
  kind: Kind,
  notFound: ErrorCode,
  /** A word by which a list can be narrowed. */
  variantOf: (definition: Definition) => string = () => kind,
) {
  const revised = internal(`fw_${kind}_revised`).of<Revision<Definition>>();
  const released = internal(`fw_${kind}_released`).of<{ number?: number }>();
  const kept = internal(`fw_${kind}_version_kept`).of<Revision<Definition>>();

  const head = aggregate<Head<Definition>>(kind, { notFound })
    .startsWith(revised, ({ data, recordedAt }, state) => ({ releases: 0, ...state, ...data, savedAt: recordedAt }))
    .on(released, (state, { data, recordedAt }) => ({
      ...state,
      live: data.number,
      liveSince: data.number ? (state.liveSince ?? recordedAt) : undefined,
      releases: state.releases + 1,
    }));
  // A stream each, so that using one version never reads the others.
  const revision = aggregate<Revision<Definition>>(`${kind}_version`, { notFound }).startsWith(
    kept,
    ({ data }) => data,
  );

  return {
    head,
    revision,
    aggregates: [head, revision],
    views: [
      stateView('definitions', head, (state) => [{ ...rowOf(state), kind, variant: variantOf(state.definition) }]),
      eventView('definition_versions', revision, kept, ({ streamId, recordedAt, data }) => [
        {
          version_id: streamId,
          definition_id: data.ownerId,
          number: data.number,
          definition: data.definition,
          author_id: data.authorId,
          saved_at: recordedAt,
        },
      ]),
    ],

    async save(work: Work, ownerId: string, definition: Definition, authorId: string) {
      const next = { ownerId, number: ((await work.find(head, ownerId))?.number ?? 0) + 1, definition, authorId };
      await work.append(revision, revisionId(ownerId, next.number), kept(next));
      return work.append(head, ownerId, revised(next));
    },

    /** Puts a version in use, or none. */
    release: (work: Work, ownerId: string, number: number | undefined) =>
      work.execute(head, ownerId, ({ live }) => (live === number ? [] : [released({ number })]), undefined),

    at: ({ load }: Work, ownerId: string, number: number) => load(revision, revisionId(ownerId, number)),
  };
}
