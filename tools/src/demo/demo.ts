import { existsSync, readFileSync } from 'node:fs';
import { type SystemRole, systemRoleNames } from '@hearth/contracts';
import { ApiError, addDays, dayIn, Fault } from '@hearth/platform';
import type { MemberClient } from '@hearth/platform/runtime';
import pLimit from 'p-limit';
import { DEMO, emailOf, localTimeZone, signInLocally } from '../stack/accounts.ts';
import type { StackDirectory } from '../stack/directory.ts';
import type { DemoApi } from './api.ts';
import { loadClinical } from './clinical.ts';
import { loadEngagement } from './engagement.ts';
import { loadFacilities } from './facilities.ts';
import { type Affiliate, loadFinance } from './finance.ts';
import { loadFoundation } from './foundation.ts';
import { loadGovernance } from './governance.ts';
import { loadHouseLife } from './house-life.ts';
import { loadHousing } from './housing.ts';
import { loadLeadership } from './leadership.ts';
import { loadLodge } from './lodge.ts';
import { loadPractice } from './practice.ts';
import { loadSync } from './sync.ts';
import { loadTechnology } from './technology.ts';
import { loadWorkflows } from './workflows.ts';
import { loadWorkforce } from './workforce.ts';

const AFFILIATE = { slug: 'demo-works', name: 'Juniper Row Works' };

const MAX_TRIES = 4;

interface DemoRecord {
  /** The day that the demo's dates count back from. */
  readonly today: string;
  readonly is_loaded: boolean;
}

/** Fills an organization with every core's demo data, through the public API. */
export async function fillWithDemo(
  signInAs: (role: SystemRole) => Promise<MemberClient>,
  today: string,
  affiliate: Affiliate,
): Promise<void> {
  // Hashing a password is slow on purpose.
  const clients = new Map(await pLimit(2).map(systemRoleNames, async (role) => [role, await signInAs(role)] as const));
  const apiOf = (role: SystemRole): DemoApi => {
    const client = clients.get(role);
    if (!client) throw new Fault(`The demo has no ${role}`);
    return {
      client,
      as: apiOf,
      create: (key, path, body) => client.post(path, body, { 'idempotency-key': `demo ${key}` }),
      daysAgo: (days) => addDays(today, -days),
    };
  };
  const api = apiOf('org_admin');
  await loadFoundation(api);
  await loadWorkflows(api);
  const [lodge] = await Promise.all([loadLodge(api), loadHousing(api)]);
  await Promise.all([loadHouseLife(api, lodge), loadEngagement(api, lodge)]);
  await loadFinance(api, affiliate);
  await loadWorkforce(api, lodge);
  await loadGovernance(api, lodge);
  await Promise.all([loadTechnology, loadFacilities, loadLeadership].map((load) => load(api, lodge.site_id)));
  await loadPractice(api);
  await loadClinical(api);
  await loadSync(api);
}

async function loadOnce(url: string, directory: StackDirectory, today: string): Promise<void> {
  const signInAs = (role: SystemRole) => signInLocally(url, directory.secrets, DEMO, role);
  const [client] = await Promise.all([
    signInLocally(url, directory.secrets, AFFILIATE, 'org_admin'),
    signInAs('org_admin'),
  ]);
  const credentials = {
    organization: AFFILIATE.slug,
    email: emailOf(AFFILIATE.slug, 'org_admin'),
    password: directory.secrets.user_password,
  };
  await fillWithDemo(signInAs, today, { client, credentials });
}

/** Loads the demo organization through the public API, once. A load that was cut short goes on where it stopped. */
export async function loadDemo(
  url: string,
  directory: StackDirectory,
  progress: (message: string) => void,
): Promise<void> {
  const file = directory.file('demo.json');
  const record: DemoRecord = existsSync(file)
    ? JSON.parse(readFileSync(file, 'utf8'))
    : { today: dayIn(localTimeZone(), new Date().toISOString()), is_loaded: false };
  if (record.is_loaded) return;
  directory.write('demo.json', record);
  progress(`Loading the demo organization, ${DEMO.name}`);

  for (let tries = 1; ; tries++) {
    try {
      await loadOnce(url, directory, record.today);
      break;
    } catch (error) {
      // A busy machine's services may ask for a request to be repeated.
      if (tries === MAX_TRIES || !(error instanceof ApiError && error.status === 503)) throw error;
    }
  }
  directory.write('demo.json', { ...record, is_loaded: true });
}
