import { addDays, Fault } from '@hearth/platform';
import { ApiClient, type ApiResponse, backoffMs, newId, pause } from '@hearth/platform/runtime';
import type { Random } from './random.ts';
import type { System } from './system.ts';

/** Every resident's surname, and every payment's reference. It must turn up nowhere but in views. */
export const PERSONAL = 'Zyxwarden';

/** A write that a service said it had done. */
export interface Acknowledged {
  /** Sent as both the Idempotency-Key and the correlation id, so the stores show what each command caused. */
  readonly id: string;
  readonly organization_id: string;
  readonly event: string;
  readonly stream_id: string;
  readonly cents?: number;
}

export interface Stay {
  readonly organization_id: string;
  readonly episode_id: string;
  /** Worked out here: nights times the nightly rate. */
  readonly charged_cents: number;
}

/** What the clients know. The checker takes nothing else on trust. */
export interface ClientRecord {
  readonly organizations: string[];
  readonly commands: Acknowledged[];
  readonly stays: Stay[];
  /** Answers that showed one organization something of another's. */
  foreignAnswers: number;
}

interface Tenant {
  readonly id: string;
  readonly token: string;
}

interface OpenStay {
  readonly episodeId: string;
  readonly admittedOn: string;
  readonly nights: number;
  readonly nightlyCents: number;
  paymentsLeft: number;
  /** When finance should have heard of it. */
  readyAt: number;
}

type Ids = Record<string, string>;

const TENANTS = 4;
const WORKERS_PER_TENANT = 16;
const MAX_OPEN_STAYS = 40;
const GIVE_UP_MS = 600_000;

export class Clients {
  readonly record: ClientRecord = { organizations: [], commands: [], stays: [], foreignAnswers: 0 };
  readonly #system: System;
  readonly #tenants: Tenant[] = [];
  readonly #today = new Date().toISOString().slice(0, 10);
  #turn = 0;

  constructor(system: System) {
    this.#system = system;
  }

  async createTenants(): Promise<void> {
    const { operator_key: key, user_password: password } = this.#system.directory.secrets;
    const operator = (await this.#must(undefined, 'POST', '/pf/operator-sessions', { key, name: 'chaos' }))
      .access_token;
    for (let index = 0; index < TENANTS; index++) {
      const [slug, email] = [`chaos-${newId()}`, 'admin@chaos.example'];
      const { organization_id: id = '' } = await this.#must(operator, 'POST', '/pf/organizations', {
        slug,
        name: slug,
        time_zone: 'UTC',
        administrator: { email, password, name: 'Admin' },
      });
      await this.#must(operator, 'PUT', `/pf/organizations/${id}/rate-limits`, { requests_per_minute: 10_000_000 });
      const { access_token: token = '' } = await this.#must(undefined, 'POST', '/pf/sessions', {
        organization: slug,
        email,
        password,
      });
      await this.#must(token, 'POST', '/fw/workflows', {
        name: 'Paid',
        trigger: { type: 'event', event: 'payment_received' },
        // No step calls another service, as there is no gateway here.
        steps: [{ type: 'set', id: 'note', variables: [{ name: 'paid', expression: 'trigger.payment_amount' }] }],
        activate: true,
      });
      this.#tenants.push({ id, token });
      this.record.organizations.push(id);
    }
  }

  /** Admits until told to stop, then sees every stay through to its discharge. */
  async work(randomOf: (name: string) => Random, until: AbortSignal): Promise<void> {
    const workers = this.#tenants.flatMap((tenant) => Array<Tenant>(WORKERS_PER_TENANT).fill(tenant));
    await Promise.all(workers.map((tenant, index) => this.#worker(tenant, randomOf(`worker ${index}`), until)));
  }

  async #worker(tenant: Tenant, random: Random, until: AbortSignal): Promise<void> {
    const open: OpenStay[] = [];
    let residenceId = '';
    for (let admitted = 0; !until.aborted || open.length > 0; ) {
      const due = open.find(({ readyAt }) => readyAt < Date.now());
      if (due) {
        // Past the end, a stay that finance has not heard of is discharged unpaid: it may never hear.
        while (due.paymentsLeft > 0 && (await this.#pay(tenant, due, random))) due.paymentsLeft--;
        due.readyAt = Date.now() + 3000;
        if (due.paymentsLeft > 0 && !until.aborted) continue;
        await this.#discharge(tenant, due);
        open.splice(open.indexOf(due), 1);
      } else if (until.aborted || open.length >= MAX_OPEN_STAYS) await pause(200);
      else {
        if (admitted++ % 20 === 0) {
          residenceId = await this.#write(
            tenant,
            'rh_residence_opened',
            '/rh/residences',
            { name: 'House', facility_type: 'recovery_housing' },
            'residence_id',
          );
        }
        open.push(await this.#admit(tenant, residenceId, String(admitted), random));
      }
    }
  }

  async #admit(tenant: Tenant, residenceId: string, label: string, random: Random): Promise<OpenStay> {
    const [daysAgo, nightlyCents] = [random.between(1, 9), random.between(2000, 4000)];
    const admittedOn = addDays(this.#today, -daysAgo);
    const bed_id = await this.#write(tenant, 'rh_bed_added', `/rh/residences/${residenceId}/beds`, { label }, 'bed_id');
    const person = { first_name: 'Robin', last_name: PERSONAL, date_of_birth: '1990-01-01' };
    const resident_profile_id = await this.#write(
      tenant,
      'rh_resident_registered',
      '/rh/residents',
      person,
      'resident_profile_id',
    );
    const payment_terms = { amount: (7 * nightlyCents) / 100, frequency: 'weekly', start_date: admittedOn };
    const episodeId = await this.#write(
      tenant,
      'rh_resident_admitted',
      '/rh/episodes',
      { resident_profile_id, bed_id, admission_date: admittedOn, payment_terms },
      'episode_id',
    );
    if (random.between(1, 10) === 1) await this.#peekAsAnother(tenant, episodeId, random);
    return {
      episodeId,
      admittedOn,
      nightlyCents,
      nights: random.between(0, daysAgo),
      paymentsLeft: random.between(1, 5),
      readyAt: Date.now() + 5500,
    };
  }

  /** Resolves to false if finance does not know the stay yet. */
  async #pay(tenant: Tenant, { episodeId }: OpenStay, random: Random): Promise<boolean> {
    const [id, cents] = [newId(), random.between(1, 9000)];
    const payment = {
      episode_id: episodeId,
      amount: cents / 100,
      method: 'cash',
      payment_date: this.#today,
      reference_number: PERSONAL,
    };
    const { status } = await this.#send(tenant.token, 'POST', '/fa/payments', payment, id, [201, 404]);
    if (status === 201)
      this.record.commands.push({
        id,
        organization_id: tenant.id,
        event: 'payment_received',
        stream_id: episodeId,
        cents,
      });
    return status === 201;
  }

  async #discharge(tenant: Tenant, { episodeId, admittedOn, nights, nightlyCents }: OpenStay): Promise<void> {
    const body = { discharge_date: addDays(admittedOn, nights), discharge_type: 'planned' };
    await this.#write(tenant, 'rh_resident_discharged', `/rh/episodes/${episodeId}/discharge`, body, 'episode_id');
    this.record.stays.push({ organization_id: tenant.id, episode_id: episodeId, charged_cents: nights * nightlyCents });
  }

  async #peekAsAnother(owner: Tenant, episodeId: string, random: Random): Promise<void> {
    const { token } = random.pick(this.#tenants.filter((tenant) => tenant !== owner));
    const { status } = await this.#send(token, 'GET', `/rh/episodes/${episodeId}`, undefined, newId(), [200, 404]);
    if (status === 200) this.record.foreignAnswers++;
  }

  async #write(tenant: Tenant, event: string, path: string, body: unknown, idField: string): Promise<string> {
    const id = newId();
    const answer = await this.#must(tenant.token, 'POST', path, body, id);
    const { [idField]: stream_id = '' } = answer;
    if (answer.organization_id !== tenant.id) this.record.foreignAnswers++;
    this.record.commands.push({ id, organization_id: tenant.id, event, stream_id });
    return stream_id;
  }

  async #must(token: string | undefined, method: string, path: string, body: unknown, id = newId()): Promise<Ids> {
    return (await this.#send(token, method, path, body, id, [200, 201])).body;
  }

  /** Does as the docs ask of a client: repeats under the same key, on either replica, until it has an answer. */
  async #send(
    token: string | undefined,
    method: string,
    path: string,
    body: unknown,
    id: string,
    expected: readonly number[],
  ): Promise<ApiResponse<Ids>> {
    const urls = this.#system.urls.get(path.slice(1, 3)) ?? [];
    const deadline = Date.now() + GIVE_UP_MS;
    for (let failures = 0; Date.now() < deadline; failures++) {
      const client = new ApiClient(urls[this.#turn++ % urls.length] ?? '', token);
      const answer = await client
        .request<Ids>(method, path, body, { 'idempotency-key': id, 'x-correlation-id': id })
        .catch(() => undefined);
      if (answer && expected.includes(answer.status)) return answer;
      if (answer && ![408, 429, 503].includes(answer.status))
        throw new Fault(`${method} ${path} (${id}) answered ${answer.status}: ${JSON.stringify(answer.body)}`);
      await pause(backoffMs(failures, 1000));
    }
    throw new Fault(`${method} ${path} got no answer in ten minutes`);
  }
}
