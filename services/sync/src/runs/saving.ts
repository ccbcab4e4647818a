import type { ModelField } from '@hearth/contracts';
import { type ApiClient, derivedId, type JobContext } from '@hearth/platform';
import { adapters, manifestOf } from '../adapters/index.ts';
import type { Incoming, Saving } from '../adapters/manifest.ts';
import type { Problem } from '../staging/rejections.ts';
import type { Db } from '../toolkit.ts';
import { type Pass, Rejection } from '../writing/attempts.ts';
import { idIn, type Values } from '../writing/values.ts';
import { customValuesOf, extrasOf } from './extras.ts';
import { type Details, digestFor, type Effect, type Facts, isCurrent, type Link, link, linkIdOf } from './links.ts';
import type { Run } from './run.ts';

export type Saved = Effect | 'unchanged';

interface Tie {
  readonly facts: Facts;
  readonly details: Details;
  /** The remarks that this run has yet to report. */
  readonly news: readonly string[];
}

/** One job's writing of one entity's records. */
export class Saver {
  /** To be stored when the job ends, also for a record whose later steps failed. */
  readonly links = new Map<string, Tie>();
  readonly #run: Run;
  readonly #entity: string;
  readonly #inspect: JobContext<Db>['inspect'];

  constructor(run: Run, entity: string, { inspect }: JobContext<Db>) {
    this.#run = run;
    this.#entity = entity;
    this.#inspect = inspect;
  }

  #find(entity: string, outsideId: string): Promise<Link | undefined> {
    return this.#inspect(({ find }) => find(link, linkIdOf(this.#run.connection_id, entity, outsideId)));
  }

  /** Our ids of what the record refers to. Nothing, if it is about someone who has been erased. */
  async #resolve({ refs = {} }: Incoming): Promise<{ ids: Values; isWhole: boolean } | undefined> {
    const { needs = [] } = manifestOf(this.#run.adapter, this.#entity);
    const named = Object.entries(refs).flatMap(([field, ref]) => (ref ? [{ field, ...ref }] : []));
    const found = await Promise.all(
      named.map(async (ref) => ({ ...ref, other: await this.#find(ref.entity, ref.outsideId) })),
    );
    for (const needed of needs) {
      const { other } = found.find(({ entity }) => entity === needed) ?? {};
      if (!other)
        throw new Rejection('DEPENDENCY_MISSING', `It belongs to one of the ${needed} that has not been brought in.`);
      if (!other.details) return undefined;
    }
    return {
      ids: Object.fromEntries(found.map(({ field, other }) => [field, other?.record_id])),
      isWhole: found.every(({ other }) => other),
    };
  }

  async save(record: Incoming, api: ApiClient, fields: readonly ModelField[]): Promise<Saved> {
    const { connection_id, run_id: runId, adapter, allow_duplicates = false } = this.#run;
    const entity = this.#entity;
    const known = await this.#find(entity, record.outsideId);
    const isOurs = known?.runId === runId;
    if (isCurrent(known, record)) return isOurs ? known.effect : 'unchanged';
    if (record.problem) throw new Rejection('NOT_MAPPABLE', record.problem);
    const refs = record.isGone ? { ids: {}, isWhole: false } : await this.#resolve(record);
    if (!refs) return 'unchanged';

    const { target } = manifestOf(adapter, entity);
    const custom = customValuesOf(extrasOf(adapters[adapter].source, record), fields);
    const earlierKeys = known?.details?.keys ?? [];
    const emptied = record.isGone ? [] : earlierKeys.filter((key) => fields.some(({ field_key }) => field_key === key));
    const keys = [...new Set([...(record.isGone ? earlierKeys : []), ...Object.keys(custom.values)])];
    const effect = record.isGone ? 'deleted' : !known || (isOurs && known.effect === 'created') ? 'created' : 'updated';
    const values = { ...record.values, ...refs.ids };
    const id = linkIdOf(connection_id, entity, record.outsideId);
    const tie = (record_id: string, memo: Values, digest?: string) => {
      const subjectId = String(values[target.subjectField ?? ''] ?? known?.subjectId ?? record_id);
      this.links.set(id, {
        facts: { connection_id, entity, record_id, subjectId, runId, effect },
        details: { outside_id: record.outsideId, keys, memo, digest, remarks: custom.problems },
        news: custom.problems.filter((remark) => !(isOurs && known.details?.remarks.includes(remark))),
      });
    };
    const saving: Saving = {
      api,
      values,
      custom_fields: { ...Object.fromEntries(emptied.map((key) => [key, null])), ...custom.values },
      recordId: known?.record_id,
      memo: known?.details?.memo ?? {},
      allowsDuplicates: allow_duplicates,
      link: tie,
      async create(path, body, idField) {
        // If we die before the link is stored, the core knows the key and answers with the same record.
        const recordId = idIn(
          await api.post(path, body, { 'idempotency-key': derivedId(id, known?.record_id ?? 'first') }),
          idField,
        );
        tie(recordId, {});
        return recordId;
      },
    };
    await (record.isGone && known ? target.retire({ ...saving, recordId: known.record_id }) : target.save(saving));

    const tied = this.links.get(id);
    const recordId = tied?.facts.record_id ?? known?.record_id;
    if (recordId) tie(recordId, (tied ?? known)?.details?.memo ?? {}, refs.isWhole ? digestFor(record) : undefined);
    return effect;
  }

  /** A value that was left out is reported with its link, settled or not, as a linked record may never be written again. */
  problemsOf(records: readonly Incoming[], { settled }: Pass<Saved>): Problem[] {
    const entity = this.#entity;
    const rejected = settled.flatMap((result, index) =>
      result instanceof Rejection
        ? { entity, outside_id: records[index]?.outsideId, code: result.code, message: result.message }
        : [],
    );
    const leftOut = [...this.links.values()].flatMap(({ details: { outside_id }, news }) =>
      news.map((message) => ({ entity, outside_id, code: 'VALUE_LEFT_OUT', message })),
    );
    return [...rejected, ...leftOut];
  }
}
