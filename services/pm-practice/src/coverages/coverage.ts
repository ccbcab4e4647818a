import { Choice, Line, Shape } from '@hearth/contracts';
import { aggregate, internal, type Row, type Work } from '@hearth/platform';
import type { Static } from 'typebox';
import type { coveragesModel } from '../../prisma/generated/models.ts';
import { moved, withData } from '../patients/patient.ts';
import type { Db } from '../toolkit.ts';

export const ranks = ['primary', 'secondary'] as const;

/** Whoever holds the policy, and what the patient is to them. */
export const Subscriber = Shape({
  first_name: Line(100),
  last_name: Line(100),
  relationship: Choice(['spouse', 'child', 'other']),
});

export interface Coverage extends Row<coveragesModel> {
  readonly subscriber: Static<typeof Subscriber> | undefined;
}

type Card = Partial<Pick<Coverage, 'member_id' | 'group_number' | 'subscriber'>>;
type Term = Pick<Coverage, 'rank' | 'start_date' | 'end_date'>;

export const added = internal('pm_coverage_added')
  .of<Term & Pick<Coverage, 'patient_id' | 'payer_id'>>()
  .withPersonal<Card>();
export const revised = internal('pm_coverage_revised').of<Partial<Term>>().withPersonal<Card>();

export const coverage = aggregate<Coverage>('coverage', { notFound: 'COVERAGE_NOT_FOUND' })
  .startsWith(added, ({ streamId, data, personal }) => ({
    coverage_id: streamId,
    subscriber: undefined,
    ...data,
    ...personal,
  }))
  .on(revised, (state, { data, personal }) => ({ ...state, ...data, ...personal }))
  .on(moved, withData);

export const overlaps = (one: Omit<Term, 'rank'>, other: Omit<Term, 'rank'>) =>
  (!other.end_date || one.start_date <= other.end_date) && (!one.end_date || other.start_date <= one.end_date);

/** The primary ones first, and of those the one that began last. */
export async function coveragesOf(work: Work<Db>, patient_id: string): Promise<Coverage[]> {
  const rows = await work.query(`coverages of ${patient_id}`, (db) =>
    db.coverages.findMany({
      where: { patient_id },
      orderBy: [{ rank: 'asc' }, { start_date: 'desc' }, { coverage_id: 'desc' }],
    }),
  );
  return Promise.all(rows.map((row) => work.load(coverage, row.coverage_id)));
}

export const coveragesOn = async (work: Work<Db>, patientId: string, day: string) =>
  (await coveragesOf(work, patientId)).filter((each) => overlaps(each, { start_date: day, end_date: day }));

/** The coverage that is billed for a service on this day. */
export const primaryOn = async (work: Work<Db>, patientId: string, day: string) =>
  (await coveragesOn(work, patientId, day)).find(({ rank }) => rank === 'primary');
