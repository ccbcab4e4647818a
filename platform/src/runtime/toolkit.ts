import type { EventContract, Received } from '@hearth/contracts';
import type { Static, TObject, TProperties, TSchema } from 'typebox';
import { type Reaction, react, reactToAll } from '../consumers/definition.ts';
import type { Row } from '../database/rows.ts';
import type { AggregateBuilder } from '../domain/aggregate.ts';
import type { EventType, NewEvent, RecordedEvent } from '../domain/events.ts';
import type { View } from '../domain/view.ts';
import type { Work } from '../domain/work.ts';
import { type Collection, type CollectionSpec, collection } from '../entities/collection.ts';
import { type Entity, type EntitySpec, entity } from '../entities/entity.ts';
import type { Input, MemberRoute, OpenRoute, Route, ServiceRoute } from '../http/route.ts';
import { type Job, job, timer } from '../jobs/definition.ts';

type ModelOf<Delegate> = Delegate extends { [key: symbol]: { types: { payload: { scalars: infer Model } } } }
  ? Model
  : never;
type Table<Db> = { [K in keyof Db & string]: [ModelOf<Db[K]>] extends [never] ? never : K }[keyof Db & string];
type Rows<Db, T extends keyof Db> = readonly (
  | Row<ModelOf<Db[T]>>
  | (Partial<Row<ModelOf<Db[T]>>> & { $removed: true })
)[];

type Without<Spec, Key extends keyof Spec> = Pick<Spec, Exclude<keyof Spec, Key>>;

/** The functions that features are written with, typed for one service's Prisma client. */
export function toolkit<Db>() {
  return {
    /** A route that is one unit of work. */
    command: <P extends TObject, Q extends TObject, B extends TSchema, R extends TSchema>(
      spec: Without<MemberRoute<Db, P, Q, B, R>, 'handle'> & {
        readonly handle: (input: Input<P, Q, B>, work: Work<Db>) => Promise<NoInfer<Static<R>>>;
      },
    ): Route =>
      member<Db, P, Q, B, R>({
        ...spec,
        handle: (input, { transact }) => transact((work) => spec.handle(input, work)),
      }),

    /** A GET route that reads views. */
    query: <P extends TObject, Q extends TObject, R extends TSchema>(
      spec: Without<MemberRoute<Db, P, Q, TSchema, R>, 'handle' | 'method'> & {
        readonly handle: (input: Input<P, Q>, db: Db) => Promise<NoInfer<Static<R>>>;
      },
    ): Route =>
      member<Db, P, Q, TSchema, R>({
        ...spec,
        method: 'GET',
        handle: (input, { read }) => read((db) => spec.handle(input, db)),
      }),

    /** A route that needs more than one of those, or the caller, or slow work such as hashing before its unit. */
    route: <P extends TObject, Q extends TObject, B extends TSchema, R extends TSchema>(
      spec: MemberRoute<Db, P, Q, B, R>,
    ): Route => member(spec),

    /** A route for the public or the operator. */
    openRoute: <P extends TObject, Q extends TObject, B extends TSchema, R extends TSchema>(
      spec: OpenRoute<Db, P, Q, B, R>,
    ): Route => spec,

    /** A route for other services. */
    serviceRoute: <P extends TObject, Q extends TObject, B extends TSchema, R extends TSchema>(
      spec: Without<ServiceRoute<Db, P, Q, B, R>, 'permission'>,
    ): Route => forServices({ requestsPerMinute: 60_000, ...spec, permission: 'service' }),

    entity: <Properties extends TProperties>(
      shape: TObject<Properties>,
      spec: EntitySpec<Db, NoInfer<Static<TObject<Properties>>>>,
    ): Entity<Properties> =>
      // The platform hands each function only records that `find` or a route with this entity's response gave.
      entity(shape, spec as EntitySpec<Db, unknown> as EntitySpec),

    /** An entity that is read from one view, with the route that lists it. */
    collection: <Properties extends TProperties, Model>(
      shape: TObject<Properties>,
      spec: CollectionSpec<Db, Model, NoInfer<Static<TObject<Properties>>>>,
    ): Collection<Properties> =>
      // As for `entity`.
      collection(
        shape,
        spec as CollectionSpec<Db, Model, unknown> as CollectionSpec<Db, Model, Record<string, unknown>>,
      ),

    /** Rows from a stream's latest state. */
    stateView: <T extends Table<Db>, State, Event extends NewEvent>(
      table: T,
      aggregate: AggregateBuilder<State, Event>,
      ofState: (state: State, streamId: string) => Rows<Db, T>,
    ): View => ({ table, aggregate, ofState }) satisfies View<State>,

    /** Rows from each event of one type. A table may have several of these. */
    eventView: <T extends Table<Db>, State, Event extends NewEvent, Type extends Event['type'], Data, Details>(
      table: T,
      aggregate: AggregateBuilder<State, Event>,
      type: EventType<Type, Data, Details>,
      rows: (event: RecordedEvent<Type, Data, Details>, state: State, previous: State | undefined) => Rows<Db, T>,
    ): View => {
      const view: View<State> = {
        table,
        aggregate,
        ofEvent: (event, state, previous) => (type.is(event) ? rows(event, state, previous) : []),
      };
      return view;
    },

    react: <C extends EventContract>(
      contract: C,
      handle: (event: Received<C>, work: Work<Db>) => Promise<unknown>,
    ): Reaction => react(contract, handle),
    reactToAll: (handle: Reaction<Db>['handle']): Reaction => reactToAll(handle),
    job: <Payload>(name: string, run: Job<Payload, Db>['run']): Job<Payload, Db> => job(name, run),
    timer: <Payload>(name: string, fire: (payload: Payload, work: Work<Db>) => Promise<unknown>): Job<Payload, Db> =>
      timer(name, fire),
  };
}

const member = <Db, P extends TObject, Q extends TObject, B extends TSchema, R extends TSchema>(
  route: MemberRoute<Db, P, Q, B, R>,
): Route => route;

const forServices = <Db, P extends TObject, Q extends TObject, B extends TSchema, R extends TSchema>(
  route: ServiceRoute<Db, P, Q, B, R>,
): Route => route;
