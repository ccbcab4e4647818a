import { aggregate, derivedId, internal, type Work } from '@hearth/platform';

const drawn = internal('pm_number_drawn').of<object>();

export const sequence = aggregate<number>('sequence').startsWith(drawn, (_, last = 0) => last + 1);

export async function draw(work: Work, name: 'patient' | 'claim' | 'batch'): Promise<number> {
  const { state } = await work.append(sequence, derivedId(work.organizationId, name), drawn({}));
  return state;
}
