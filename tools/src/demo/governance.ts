import type { DemoApi } from './api.ts';

type Ids = Record<string, string>;

const add = (api: DemoApi, key: string, path: string, body?: object) =>
  api.create<Ids>(`gr ${key}`, `/gr/${path}`, body);

async function loadPolicy(api: DemoApi, requirement_ids: unknown[]): Promise<void> {
  const { policy_id } = await add(api, 'policy', 'policies', {
    title: 'Keeping confidences',
    category: 'privacy',
    audience: 'everyone',
    requirement_ids,
    effective_date: api.daysAgo(30),
    text: 'Never confirm to a caller that someone lives here, or is in our care.\n\nShare what you know of a person only with those whom they have named in writing.',
  });
  await Promise.all([
    add(api, 'policy approved', `policies/${policy_id}/approve`),
    add(api, 'course', 'courses', {
      title: 'Privacy in recovery care',
      audience: 'everyone',
      ceu_credits: 1.5,
      repeat_months: 12,
      is_self_attested: true,
      policy_ids: [policy_id],
    }),
    add(api, 'clinical course', 'courses', {
      title: 'Calming a crisis',
      audience: 'clinical',
      ceu_credits: 6,
      has_certificate: true,
    }),
  ]);
}

async function loadProcedure(api: DemoApi, requirement_ids: unknown[]): Promise<void> {
  const steps = [
    'Sound the alarm, and start the clock',
    'Count everyone at the meeting point',
    'Write down the time and any trouble',
  ];
  const { procedure_id } = await add(api, 'procedure', 'procedures', {
    title: 'Fire drill',
    category: 'safety',
    steps,
    requirement_ids,
  });
  await add(api, 'procedure approved', `procedures/${procedure_id}/approve`);
  const start = (key: string) => add(api, `${key} run`, 'procedure-runs', { procedure_id });
  const [done, dropped] = await Promise.all([start('whole'), start('dropped'), start('open')]);
  for (const step of [1, 2, 3]) await add(api, `step ${step}`, `procedure-runs/${done.run_id}/complete-step`, { step });
  await add(api, 'run dropped', `procedure-runs/${dropped.run_id}/abandon`);
  await add(api, 'gap', `procedures/${procedure_id}/report-gap`);
}

async function loadAudit(api: DemoApi, requirement_id: unknown): Promise<void> {
  const { audit_id } = await add(api, 'audit', 'audits', {
    title: 'Winter walk-through',
    kind: 'internal',
    scheduled_date: api.daysAgo(2),
  });
  await add(api, 'finding', 'findings', {
    audit_id,
    requirement_id,
    severity: 'medium',
    finding_type: 'nonconformity',
    description: 'No drill was held on the night shift last quarter.',
    due_date: api.daysAgo(-21),
  });
}

async function loadRisk(api: DemoApi): Promise<void> {
  const { risk_id } = await add(api, 'risk', 'risks', { title: 'An overdose in a residence' });
  await add(api, 'risk assessed', `risks/${risk_id}/assess`, {
    likelihood: 3,
    impact: 5,
    mitigation: 'Naloxone on every floor, checked weekly.',
  });
}

async function loadProject(api: DemoApi): Promise<void> {
  const aim = { measure: 'Percent of new residents who stay 30 days', baseline: 68, target: 85 };
  const { qi_project_id } = await add(api, 'project', 'qi-projects', {
    title: 'A better first month',
    problem: 'A third of new residents leave within 30 days.',
    ...aim,
  });
  const path = `qi-projects/${qi_project_id}`;
  await add(api, 'project begun', `${path}/advance`);
  await Promise.all(
    [78, 74, 69].map((value, index) =>
      add(api, `measure ${index}`, `${path}/measure`, { value, measured_on: api.daysAgo(30 * index) }),
    ),
  );
}

export async function loadGovernance(admin: DemoApi, { site_id }: { site_id: string }): Promise<void> {
  const api = admin.as('compliance_officer');
  const [{ requirement_id: privacy }, { requirement_id: drills }] = await Promise.all([
    add(api, 'privacy', 'requirements', {
      title: 'Staff are trained in privacy',
      citation: '45 CFR 164.530(b)',
      check_every_months: 12,
    }),
    add(api, 'drills', 'requirements', { title: 'Each shift holds a fire drill every quarter', check_every_months: 3 }),
  ]);
  await Promise.all([
    add(api, 'check', `requirements/${privacy}/checks`, { result: 'compliant' }),
    loadPolicy(api, [privacy]),
    loadProcedure(admin, [drills]),
    loadAudit(api, drills),
    loadRisk(api),
    loadProject(api),
    add(api, 'incident', 'incidents', {
      incident_type: 'serious_injury',
      severity: 'high',
      site_id,
      description: 'A visitor fell on the porch, and was taken to hospital.',
    }),
  ]);
}
