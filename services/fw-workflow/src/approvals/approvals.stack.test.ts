import { eventually, newTenant } from '@hearth/platform/testing';
import { expect, test } from 'vitest';

const mine = async (api) => (await api.get('/fw/my-approvals')).approval_requests.map(({ request_id }) => request_id);
const act = (api, { request_id }, action, body) => api.post(`/fw/approval-requests/${request_id}/${action}`, body);

test("another core's event starts a chain, whose steps follow the amount and count nobody twice", async () => {
  const tenant = await newTenant();
  const { admin } = tenant;
  const [first, second, standIn] = await Promise.all(['finance', 'finance', 'staff'].map((role) => tenant.as(role)));
  await Promise.all([first, second, standIn].map(mine));
  const finance = { roles: ['finance'] };
  const definition = {
    name: 'New sites',
    starts_on: { event: 'pf_site_created', source_id_field: 'site_id' },
    steps: [
      { name: 'Books', approvers: finance, mode: 'any' },
      { name: 'Second pair of eyes', approvers: finance, mode: 'all', min_amount: 1000 },
    ],
  };
  const { chain_id } = await admin.post('/fw/approval-chains', definition);
  await expect(admin.post('/fw/approval-chains', definition)).rejects.toMatchObject({ code: 'EVENT_HAS_CHAIN' });

  const { site_id } = await admin.post('/pf/sites', { name: 'North', time_zone: 'UTC' });
  await eventually(async () => expect(await mine(first)).toHaveLength(1));
  const [asked] = (await admin.get(`/fw/approval-requests?source_id=${site_id}`)).approval_requests;
  const yes = { decision: 'approved' };
  await expect(act(admin, asked, 'decide', yes)).rejects.toMatchObject({ code: 'SELF_APPROVAL' });
  expect((await act(first, asked, 'decide', yes)).waiting_for).toEqual([second.userId]);
  await expect(act(first, asked, 'decide', yes)).rejects.toMatchObject({ code: 'NOT_AN_APPROVER' });
  await act(second, asked, 'delegate', { user_id: standIn.userId });
  expect(await Promise.all([first, second, standIn].map(mine))).toEqual([[], [], [asked.request_id]]);
  const { completed_at } = await act(standIn, asked, 'decide', { ...yes, comment: 'Seen the lease' });
  await eventually(async () =>
    expect(await tenant.published('fw_approval_completed')).toEqual([
      {
        request_id: asked.request_id,
        chain_id,
        decision: 'approved',
        submitted_by: admin.userId,
        completed_by: standIn.userId,
        source_type: 'entity',
        source_id: site_id,
        completed_at,
      },
    ]),
  );

  const small = await admin.post('/fw/approval-requests', { chain_id, title: 'A kettle', amount: 999.99 });
  expect(small.steps.map(({ name }) => name)).toEqual(['Books']);
  await act(admin, small, 'escalate', { user_ids: [standIn.userId] });
  expect((await act(standIn, small, 'decide', { decision: 'rejected' })).status).toBe('rejected');
  await eventually(async () => expect(await tenant.published('fw_approval_escalated')).toHaveLength(2));
});
