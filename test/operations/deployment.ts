import { rmSync } from 'node:fs';
import { newTenant } from '@hearth/platform/testing';
import { loadServices } from '@hearth/tools';
import { hearthUp, scratchFolder } from '../support/cli.ts';
import { admitSomeone, monthly } from '../support/housing.ts';
import { newPlace, settled } from '../support/rig.ts';

/** A stack with one finished stay. With `remote`, a command knows only the gateway's URL and the operator's key. */
export async function startDeployment(only) {
  const [services, place] = await Promise.all([loadServices(only), newPlace()]);
  const stack = await hearthUp(scratchFolder(), only ? ['--only', ...only] : [], place);
  const remote = { HEARTH_URL: stack.url, HEARTH_OPERATOR_KEY: stack.operator_key, HEARTH_OPERATOR_NAME: 'on call' };
  const tenant = await newTenant({ stack });
  const stay = await admitSomeone(tenant.admin, monthly(300, '2025-01-01'), { last_name: 'Quillfeather' });
  const { episode_id } = stay;
  await tenant.admin.post(
    '/fa/payments',
    { episode_id, amount: 100, method: 'check', payment_date: '2025-01-02', reference_number: 'CHK-90417' },
    { 'idempotency-key': 'pay' },
  );
  await tenant.admin.post(
    `/rh/episodes/${episode_id}/discharge`,
    { discharge_date: '2025-02-01', discharge_type: 'planned', exit_destination: 'Thistledown Lane' },
    { 'idempotency-key': 'leave' },
  );
  await settled(place, services);
  return { services, place, stack, remote, tenant, stay };
}

export async function removeDeployment(stack) {
  await stack.stop();
  rmSync(stack.dir, { recursive: true });
}
