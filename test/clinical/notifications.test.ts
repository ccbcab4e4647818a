import { eventually, newTenant, sharedStack } from '@hearth/platform/testing';
import { queryOnce } from '@hearth/tools';
import { describe, expect, test } from 'vitest';
import { codeOf, today } from '../support/clinic.ts';

const signal = { signal_type: 'medication_exception', signal_source: 'pharmacy', severity: 'informational' };
const span = `from=${today}&to=${today}`;
const policy = { signal_type: signal.signal_type, sla_seconds: 3600, dedup_window_seconds: 600 };

describe.concurrent('clinical notifications', () => {
  test('a policy decides whether, how severely and how often a signal alerts, and the switch stops it all', async () => {
    const tenant = await newTenant();
    const { admin } = tenant;
    const [supervisor, other] = await Promise.all([tenant.as('clinical_supervisor'), tenant.as('clinician')]);
    const send = (more) => supervisor.post('/cl/notifications', { ...signal, ...more });
    expect(await send()).toEqual({ outcome: 'no_policy' });
    const rule = { field: 'missed_doses', operator: 'greater_than', value: '2', severity: 'critical' };
    expect(
      await codeOf(
        admin.post('/cl/notification-policies', { ...policy, severity_rules: [{ ...rule, field: 'patient_name' }] }),
      ),
    ).toBe('PHI_IN_SIGNAL');
    const { notification_policy_id } = await admin.post('/cl/notification-policies', {
      ...policy,
      severity_rules: [rule],
    });
    const path = `/cl/notification-policies/${notification_policy_id}`;
    expect(await codeOf(admin.post('/cl/notification-policies', policy))).toBe('ALERT_POLICY_EXISTS');
    expect(await codeOf(send({ payload: { diagnosis: 'F11.20' } }))).toBe('PHI_IN_SIGNAL');

    const race = await Promise.all([1, 2, 3].map(() => send({ payload: { missed_doses: 2 } })));
    expect(race.map(({ outcome }) => outcome).sort()).toEqual(['deduplicated', 'deduplicated', 'dispatched']);
    const { notification_id } = await send({ payload: { missed_doses: 3 } });
    expect((await supervisor.get('/cl/notifications')).notifications).toMatchObject([
      { notification_id, severity: 'critical', recipient_user_id: supervisor.userId },
      { severity: 'informational' },
    ]);
    const acknowledge = (api) => api.post(`/cl/notifications/${notification_id}/acknowledge`, {});
    expect(await codeOf(acknowledge(other))).toBe('NOTIFICATION_NOT_FOUND');
    expect(await acknowledge(supervisor)).toMatchObject({ acknowledged_by: supervisor.userId, sla_status: 'on_time' });
    await eventually(async () =>
      expect(JSON.stringify(await supervisor.get('/pf/notifications'))).toContain(
        'A clinical alert needs your acknowledgement',
      ),
    );

    await admin.call('PATCH', path, { is_active: false });
    expect(await send({ severity: 'urgent' })).toEqual({ outcome: 'policy_inactive' });
    await admin.call('DELETE', path);
    expect((await admin.get('/cl/notification-policies')).total_count).toBe(0);
    const audit = `/cl/notification-audit?${span}&severity=critical,urgent&sla_status=on_time`;
    expect([(await admin.get(audit)).total_count, await codeOf(supervisor.get(audit))]).toEqual([1, 'ACCESS_DENIED']);

    await admin.call('PUT', '/pf/flags/cl.notification_service_enabled', { flag_type: 'boolean', is_enabled: false });
    await eventually(async () =>
      expect((await supervisor.request('POST', '/cl/notifications', signal)).status).toBe(503),
    );
    expect(await codeOf(admin.get(audit))).toBe('CLINICAL_NOTIFICATIONS_OFF');
  });

  test('an alert that nobody answers climbs its chain, falls back to an administrator, and is exported', async () => {
    const tenant = await newTenant();
    const { admin } = tenant;
    const supervisor = await tenant.as('clinical_supervisor');
    const setChain = (...steps) => admin.call('PUT', '/cl/escalation-chains/critical', { steps });
    expect(await codeOf(setChain({ recipient_role_key: 'wizard' }))).toBe('VALIDATION_FAILED');
    await setChain(
      { recipient_role_key: 'clinical_supervisor' },
      { recipient_role_key: 'medical_director', wait_seconds: 1 },
    );
    await admin.post('/cl/notification-policies', { ...policy, sla_seconds: 1 });
    const { notification_id } = await supervisor.post('/cl/notifications', { ...signal, severity: 'critical' });

    const [first, last] = await eventually(async () => {
      const breaches = await tenant.published('cl_notification_sla_breached');
      expect(breaches).toHaveLength(2);
      return breaches.toSorted((one, another) => one.escalation_step - another.escalation_step);
    });
    expect(first).toMatchObject({
      notification_id,
      next_event_id: last.notification_id,
      next_escalation_step: 1,
      chain_exhausted: false,
    });
    expect(Date.parse(first.breached_at) - Date.parse(first.sla_deadline)).toBeGreaterThanOrEqual(1000);
    expect(last).toMatchObject({ escalation_step: 1, chain_exhausted: true });
    expect((await admin.get('/cl/notifications')).notifications).toMatchObject([
      { recipient_role_key: 'org_admin', recipient_user_id: admin.userId },
    ]);
    await supervisor.post(`/cl/notifications/${notification_id}/acknowledge`, {});
    expect((await admin.get('/cl/notifications')).total_count).toBe(0);

    const file = `/cl/notification-audit.csv?${span}`;
    const lines = String(await admin.get(`${file}&sla_status=breached`))
      .trim()
      .split('\r\n');
    expect(lines.map((line) => line.split(',').filter((_, column) => [1, 3, 6, 7].includes(column)))).toEqual([
      ['Signal Type', 'Recipient', 'SLA Status', 'Escalation Step'],
      [signal.signal_type, admin.userId, 'breached', '1'],
      [signal.signal_type, supervisor.userId, 'breached', '0'],
    ]);

    // Copies of a row stand in for ten thousand alerts.
    await queryOnce(
      sharedStack().database_url,
      `insert into cl.notifications
       select copy.* from cl.notifications n, generate_series(1, 9999) i,
         jsonb_populate_record(n, jsonb_build_object('notification_id', md5(i::text)::uuid)) copy
       where n.notification_id = $1`,
      [notification_id],
    );
    await expect(admin.get(file)).rejects.toMatchObject({ code: 'EXPORT_TOO_LARGE', details: { max_rows: 10_000 } });
    await queryOnce(
      sharedStack().database_url,
      'delete from cl.notifications where organization_id = $1 and stream_id <> notification_id',
      [tenant.id],
    );
  });
});
