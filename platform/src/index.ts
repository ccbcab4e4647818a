// What features are written with. Running and operating a service is in ./runtime.ts; testing one, in ./testing.ts.

export {
  type Area,
  type Configuration,
  configuration,
  configurationId,
  configured,
  jurisdictionOf,
  learnRevision,
  moduleSetting,
  settingOf,
  sharedAreas,
} from './configuration/configuration.ts';
export { meter } from './configuration/metering.ts';
export { type Consumer, consumer, type Reaction } from './consumers/definition.ts';

export {
  asDate,
  found,
  fromJson,
  inAmounts,
  type Plain,
  plain,
  plainIfAny,
  plainRows,
  type Row,
} from './database/rows.ts';

export { type Aggregate, type AggregateBuilder, aggregate, type EventOf } from './domain/aggregate.ts';
export * from './domain/calendar.ts';
export {
  about,
  type Decision,
  internal,
  type NewEvent,
  type Personal,
  published,
  type RecordedEvent,
} from './domain/events.ts';
export { derivedId } from './domain/ids.ts';
export { notice } from './domain/notice.ts';
export { counter, nextNumber, serial } from './domain/numbering.ts';
export { Fault, ForeignRefusal, known, Outage, Refusal, refuse, wrongStatus } from './domain/refusal.ts';
export { checkSelector, jsonPayloadOf, maySeeEventsOf } from './domain/selectors.ts';
export { isNotAmong, nearestName } from './domain/spelling.ts';
export { removed } from './domain/view.ts';
export { actorOf, type JobRef, type Outcome, type Work } from './domain/work.ts';
export { type CollectionSpec, recordOf, type Table } from './entities/collection.ts';
export { refusalForFields } from './entities/custom-values.ts';
export { customFilter, type Entity, revealing } from './entities/entity.ts';
export { checkStorable, MAX_BODY_BYTES, parseJson } from './http/body.ts';
export { type ApiClient, ApiError } from './http/client.ts';
export { csvFile, csvLines, Download, FileResponse, Upload } from './http/files.ts';
export { API_KEY_PREFIX } from './http/guard.ts';
export { containing, type Paging, pageOf } from './http/lists.ts';
export { readAsCaller } from './http/references.ts';
export {
  bySite,
  type Dialect,
  type MemberContext,
  type OpenContext,
  type Route,
  type Surroundings,
  type Tenant,
} from './http/route.ts';
export type { Claims, SignIn, Tokens } from './http/tokens.ts';
export { invalid, type Problem } from './http/validation.ts';
export type { Job, JobContext } from './jobs/definition.ts';
export { INSTALLATION, organizationIds } from './operations/context.ts';
export { CallFailed, type Outside, type OutsideResponse } from './outside/client.ts';
export { decrypt, encrypt } from './privacy/cipher.ts';
export { idsIn, mention } from './privacy/mentions.ts';
export { digestOf, issueToken, readToken } from './privacy/secret-tokens.ts';
export { signingKey } from './runtime/config.ts';
export { defineService, type Feature, type Service } from './runtime/definition.ts';
export { matching, optionally, productionMode, type Setting, setting, url, wholeNumber } from './runtime/settings.ts';
export { toolkit } from './runtime/toolkit.ts';
export { type KnownMember, knownMember, knownRoles, knownSite, timeZoneOf, todayAt } from './tenancy/directory.ts';
export { type Member, standingIn } from './tenancy/members.ts';
export { SERVICE_TOKEN_SECONDS, serviceKeyOf } from './tenancy/service-calls.ts';
export { organizationIdOf } from './tenancy/sign-in.ts';
