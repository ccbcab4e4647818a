import type { IncomingHttpHeaders } from 'node:http';
import type { Core, ErrorBody, ErrorCode, Flag, FlagResult, Permission } from '@hearth/contracts';
import type { Static, TObject, TSchema } from 'typebox';
import type { Aggregate } from '../domain/aggregate.ts';
import type { Work } from '../domain/work.ts';
import type { Entity } from '../entities/entity.ts';
import type { Operations } from '../operations/context.ts';
import type { Outside } from '../outside/client.ts';
import type { Setting } from '../runtime/settings.ts';
import type { Member } from '../tenancy/members.ts';
import type { ApiClient } from './client.ts';
import type { Tokens } from './tokens.ts';

export interface RouteSpec<
  Params extends TObject = TObject,
  Query extends TObject = TObject,
  Body extends TSchema = TSchema,
  Response extends TSchema = TSchema,
> {
  readonly method: 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE';
  /** Below `/api/v1/{core}`, with parameters as `:id`. */
  readonly path: string;
  readonly summary: string;
  readonly params?: Params;
  readonly query?: Query;
  readonly body?: Body;
  readonly response: Response;
  readonly status?: 200 | 201 | 202;
  /** Per organization, or per address on a public route. The operator can change an organization's. */
  readonly requestsPerMinute?: number;
  /** The limit is each user's own. */
  readonly isLimitedPerUser?: boolean;
  /** The code for a caller who lacks the permission, in place of ACCESS_DENIED. */
  readonly deniedAs?: ErrorCode;
  /** The code for an unexpected failure, in place of SERVER_ERROR. */
  readonly failedAs?: ErrorCode;
  /** Codes for these fields in place of VALIDATION_FAILED. */
  readonly fieldErrors?: Readonly<Record<string, ErrorCode>>;
  /** The kind of stream that the `:id` parameter names, for If-Match. */
  readonly target?: Aggregate;
  /** The entity that it creates (status 201) or changes (the one in `:id`). Its one unit must give the record. */
  readonly writes?: Entity;
  /** Whatever it touches has a site, so a role that is limited to sites may use it. See `bySite`. */
  readonly isSiteAware?: boolean;
  /** The view tables whose changes a caller may wait for. */
  readonly live?: readonly string[];
  /** Its `organization_id` means another organization, which the route itself checks the caller's right to. */
  readonly namesOtherOrganization?: boolean;
  /** Each answer is recorded in the audit log, with the ids in it, before it is sent. */
  readonly auditsReads?: boolean;
  readonly dialect?: Dialect;
}

/** For a route of a standard that has its own media type and its own form of error. */
export interface Dialect {
  readonly contentType: string;
  errorOf(status: number, body: ErrorBody): object;
}

export interface Input<
  Params extends TObject = TObject,
  Query extends TObject = TObject,
  Body extends TSchema = TSchema,
> {
  readonly params: Static<Params>;
  readonly query: Static<Query>;
  readonly body: Static<Body>;
}

/** One organization's data, for the length of a request. */
export interface Tenant<Db = unknown> {
  /** Runs a unit of work. It honours Idempotency-Key and If-Match, so its result must survive JSON. */
  readonly transact: <Result>(body: (work: Work<Db>) => Promise<Result>) => Promise<Result>;
  /** Runs a unit that records the request itself, such as a reading. No header replays or refuses it. */
  readonly log: <Result>(body: (work: Work<Db>) => Promise<Result>) => Promise<Result>;
  /** Queries views, on one snapshot. */
  readonly read: <Result>(body: (db: Db) => Promise<Result>) => Promise<Result>;
  /** Looks at streams, and appends to none. */
  readonly inspect: <Result>(body: (work: Work<Db>) => Promise<Result>) => Promise<Result>;
}

export interface Surroundings {
  readonly setting: <Value>(setting: Setting<Value>) => Value;
  readonly now: () => string;
  readonly tokens: Tokens;
  readonly headers: IncomingHttpHeaders;
  readonly outside: Outside;
  /** For calling other services as this one. */
  readonly api: (organizationId: string) => Promise<ApiClient>;
}

export interface MemberContext<Db = unknown> extends Tenant<Db>, Surroundings {
  readonly member: Member;
  /** For calling other services with the caller's own rights. */
  readonly asCaller: () => ApiClient;
  readonly flag: (key: string) => Promise<FlagResult>;
  readonly flags: () => Promise<Readonly<Record<string, Flag>>>;
  /** Another organization's data. The route itself must prove that the caller has a right to it. */
  readonly elsewhere: (organizationId: string) => Tenant<Db>;
}

export interface ServiceContext<Db = unknown> extends Tenant<Db>, Surroundings {
  readonly caller: { readonly core: string; readonly organizationId: string };
}

/** For a caller who belongs to no organization, so the route must say whose data it means. */
export interface OpenContext<Db = unknown> extends Surroundings {
  readonly tenant: (organizationId: string) => Tenant<Db>;
  /** For the platform's own routes. */
  readonly operations: Operations;
}

export interface MemberRoute<
  Db = unknown,
  P extends TObject = TObject,
  Q extends TObject = TObject,
  B extends TSchema = TSchema,
  R extends TSchema = TSchema,
> extends RouteSpec<P, Q, B, R> {
  readonly permission: Permission;
  handle(input: Input<P, Q, B>, context: MemberContext<Db>): Promise<Static<R>>;
}

export interface OpenRoute<
  Db = unknown,
  P extends TObject = TObject,
  Q extends TObject = TObject,
  B extends TSchema = TSchema,
  R extends TSchema = TSchema,
> extends RouteSpec<P, Q, B, R> {
  readonly permission: 'public' | 'operator';
  /** What is recorded of an operator's call. By default it is the call without its body, which may hold a secret. */
  readonly audit?: 'everything' | 'call' | 'nothing';
  handle(input: Input<P, Q, B>, context: OpenContext<Db>): Promise<Static<R>>;
}

/** For other services, which call it for one organization. */
export interface ServiceRoute<
  Db = unknown,
  P extends TObject = TObject,
  Q extends TObject = TObject,
  B extends TSchema = TSchema,
  R extends TSchema = TSchema,
> extends RouteSpec<P, Q, B, R> {
  readonly permission: 'service';
  readonly callers: readonly Core[] | 'any';
  handle(input: Input<P, Q, B>, context: ServiceContext<Db>): Promise<Static<R>>;
}

export type Route = MemberRoute | OpenRoute | ServiceRoute;

export const isMemberRoute = (route: Route): route is MemberRoute => /\./.test(route.permission);

/**
 * Opens routes to roles that are limited to sites. Every view that they read must have `call limit_by_site`, and every
 * aggregate that they take an id of must have `siteOf`. Other sites' records then do not exist for such a caller.
 */
export const bySite = (...routes: readonly Route[]): Route[] =>
  routes.map((route) => ({ ...route, isSiteAware: true }));

export const isOpenRoute = (route: Route): route is OpenRoute =>
  route.permission === 'public' || route.permission === 'operator';

export const urlOf = (core: string, route: RouteSpec) => `/api/v1/${core}${route.path}`;

/** As the OpenAPI document and rate limits name it: `GET /api/v1/rh/episodes/{id}`. */
export const nameOf = (core: string, route: RouteSpec) =>
  `${route.method} ${urlOf(core, route).replace(/:(\w+)/g, '{$1}')}`;

export const DEFAULT_REQUESTS_PER_MINUTE = 100;
