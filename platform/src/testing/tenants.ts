import { randomBytes, randomInt } from 'node:crypto';
import { Fault } from '../domain/refusal.ts';
import { ApiClient } from '../http/client.ts';
import { type Credentials, type MemberClient, signIn, signInAsOperator } from '../tenancy/sign-in.ts';

/** A running stack, as tests reach it. */
export interface TestStack {
  readonly dir: string;
  readonly url: string;
  readonly database_url: string;
  readonly kafka_brokers: string;
  readonly kafka_prefix: string;
  readonly services: Readonly<Record<string, string>>;
  readonly operator_key: string;
}

export const SHARED_STACK_VARIABLE = 'HEARTH_TEST_STACK';

/** The one stack that the test run starts for all suites. */
export function sharedStack(): TestStack {
  const json = process.env[SHARED_STACK_VARIABLE];
  if (!json)
    throw new Fault('This test needs the shared stack. Name its file *.stack.test.ts, and run it with "npm test".');
  return JSON.parse(json);
}

export interface TestTenant {
  readonly id: string;
  readonly admin: MemberClient;
  readonly credentials: Credentials;
  readonly operator: ApiClient;
  /** Adds a user with this role, and signs in as them. */
  as(role: string): Promise<MemberClient>;
  /** For a caller with no token. Sign-ins are limited per address, so it has one of its own. */
  readonly visitor: ApiClient;
  /** The payloads of this event that have gone through Kafka so far, oldest first, by way of the audit log. */
  readonly published: (event: string) => Promise<unknown[]>;
}

export interface TenantOptions {
  readonly stack?: Pick<TestStack, 'url' | 'operator_key'>;
  readonly timeZone?: string;
  /** Tests poll, so a tenant's limits are lifted unless this is set. */
  readonly keepRateLimits?: boolean;
}

const unique = () => randomBytes(6).toString('hex');

/** Sign-ins are limited per address, and all suites share one. */
const fromElsewhere = () => ({ 'x-forwarded-for': `198.51.100.${randomInt(1, 255)}` });

/** A new organization, made through the public API. */
export async function newTenant({
  stack = sharedStack(),
  timeZone = 'UTC',
  keepRateLimits,
}: TenantOptions = {}): Promise<TestTenant> {
  const operator = await signInAsOperator(stack.url, stack.operator_key, 'tests', fromElsewhere());
  const credentials = { organization: `test-${unique()}`, email: 'admin@test.example', password: unique() };
  const { organization: slug, email, password } = credentials;
  const { organization_id: id } = await operator.post<{ organization_id: string }>('/pf/organizations', {
    slug,
    name: 'Test provider',
    time_zone: timeZone,
    administrator: { email, password, name: 'Test administrator' },
  });
  if (!keepRateLimits)
    await operator.call('PUT', `/pf/organizations/${id}/rate-limits`, { requests_per_minute: 1_000_000 });
  const admin = await signIn(stack.url, credentials, fromElsewhere());

  return {
    id,
    admin,
    credentials,
    operator,
    visitor: new ApiClient(stack.url, undefined, { headers: fromElsewhere() }),
    async as(role) {
      const address = `${unique()}@test.example`;
      await admin.post('/pf/users', { email: address, password, name: `Test ${role}`, roles: [role] });
      return signIn(stack.url, { ...credentials, email: address }, fromElsewhere());
    },
    async published(event) {
      const page = await admin.get<{ audit_entries: { payload: unknown }[] }>(
        `/pf/audit-entries?event=${event}&page_size=100`,
      );
      return page.audit_entries.map(({ payload }) => payload).reverse();
    },
  };
}
