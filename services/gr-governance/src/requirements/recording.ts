import {
  aggregate,
  dayIn,
  derivedId,
  internal,
  type Row,
  startOfDay,
  timeZoneOf,
  todayAt,
  type Work,
} from '@hearth/platform';
import type { evidenceModel } from '../../prisma/generated/models.ts';
import { timer } from '../toolkit.ts';
import { adopt, type Check, check, type Details, requirement } from './requirement.ts';

export const evidenceKinds = [
  'manual',
  'training',
  'policy',
  'acknowledgment',
  'procedure',
  'procedure_run',
  'clinical_incident',
  'grievance',
  'disposal',
  'goal_set',
  'goal_completed',
  'quality_project',
] as const;

type Evidence = Row<evidenceModel>;
type Given = Omit<Evidence, 'evidence_id' | 'recorded_at'> & { readonly kind: (typeof evidenceKinds)[number] };

export const filed = internal('gr_evidence_filed').of<Given>();

export const evidence = aggregate<Evidence>('evidence').startsWith(filed, ({ streamId, data, recordedAt }) => ({
  evidence_id: streamId,
  ...data,
  recorded_at: recordedAt,
}));

/** A source counts once for each requirement, however often it is told of. */
export async function addEvidence(
  { start }: Work,
  requirementIds: readonly string[],
  source: Omit<Given, 'requirement_id'> & { source_id: string },
): Promise<void> {
  for (const requirement_id of new Set(requirementIds)) {
    const id = derivedId(requirement_id, source.kind, source.source_id);
    await start(evidence, id, (existing) => (existing ? [] : [filed({ requirement_id, ...source })]), undefined);
  }
}

export const lapse = timer<{ id: string }>('lapse_requirement', async ({ id }, work) => {
  const { next_check_on } = await work.load(requirement, id);
  if (next_check_on && next_check_on <= (await todayAt(work, undefined)))
    await recordCheck(work, id, { result: 'pending', cause: 'check_due' });
});

export async function recordCheck(work: Work, id: string, made: Omit<Check, 'check_id'>) {
  const timeZone = await timeZoneOf(work, undefined);
  const outcome = await work.execute(requirement, id, check, {
    ...made,
    check_id: work.newId(),
    today: dayIn(timeZone, work.now),
  });
  if (outcome.state.next_check_on) work.schedule(lapse, { id }, startOfDay(timeZone, outcome.state.next_check_on));
  return outcome;
}

const builtIn = {
  incidents: { title: 'Reportable incidents are reported in time, and reviewed' },
  grievances: { title: 'Grievances of staff are looked into' },
  disposal: { title: 'Equipment is wiped before it is disposed of', citation: '45 CFR 164.310(d)(2)' },
  goals: { title: 'Leadership sets goals, and follows them up' },
  quality: { title: 'Quality is measured and improved' },
  jurisdiction: { title: "Policies and training follow the jurisdiction's rules" },
} satisfies Record<string, Details>;

/** The id of a requirement that every organization has, which enters the register when something first bears on it. */
export async function duty({ start, organizationId }: Work, name: keyof typeof builtIn): Promise<string> {
  const requirement_id = derivedId(organizationId, 'requirement', name);
  await start(requirement, requirement_id, adopt, { requirement_id, ...builtIn[name], is_built_in: true });
  return requirement_id;
}
