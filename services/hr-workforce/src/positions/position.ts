import { Shape, Text } from '@hearth/contracts';
import { aggregate, internal, type Row, refuse, type Work } from '@hearth/platform';
import { type Static, Type } from 'typebox';
import type { positionsModel } from '../../prisma/generated/models.ts';

const { Optional } = Type;

export const JobDescription = Shape({
  summary: Type.String({ minLength: 1, maxLength: 4000 }),
  responsibilities: Type.String({ minLength: 1, maxLength: 10_000 }),
  qualifications: Type.String({ minLength: 1, maxLength: 10_000 }),
  reporting: Optional(Text(2000)),
  physical: Optional(Text(2000)),
});
export type JobDescription = Static<typeof JobDescription>;

export interface Position extends Omit<Row<positionsModel>, 'job_description'> {
  /** What its holders need before they can be scheduled. */
  readonly credential_type_ids: string[];
  readonly job_description?: JobDescription;
}

type Details = Omit<Position, 'position_id'>;

export const created = internal('hr_position_created').of<Details>();
export const revised = internal('hr_position_revised').of<Partial<Details>>();

export const position = aggregate<Position>('position', { notFound: 'POSITION_NOT_FOUND' })
  .startsWith(created, ({ streamId, data }) => ({ position_id: streamId, ...data }))
  .on(revised, (state, { data }) => ({ ...state, ...data }));

export async function openPosition({ load }: Work, id: string): Promise<Position> {
  const state = await load(position, id);
  if (!state.is_active) throw refuse('RECORD_INACTIVE', { field: 'position_id' });
  return state;
}
