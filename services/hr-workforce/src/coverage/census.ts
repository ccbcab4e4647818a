import { aggregate, type Decision, type EventOf, internal } from '@hearth/platform';

interface Use {
  readonly bed_id: string;
  readonly site_id?: string;
  readonly from_date: string;
  readonly until_date?: string;
}

export const begun = internal('hr_bed_use_begun').of<Use>();
export const ended = internal('hr_bed_use_ended').of<{ bed_id: string; until_date: string }>();
export const redated = internal('hr_stay_redated').of<{ admission_date: string; discharge_date?: string }>();

/** The beds of one stay, in the order in which it had them. It has the stay's id. */
export const stay = aggregate<readonly Use[]>('stay')
  .startsWith(begun, ({ data }, uses = []) =>
    [...uses, data].toSorted((a, b) => a.from_date.localeCompare(b.from_date)),
  )
  .on(ended, (uses, { data }) =>
    uses.map((use) => (use.bed_id === data.bed_id && !use.until_date ? { ...use, ...data } : use)),
  )
  .on(redated, (uses, { data }) =>
    uses.map((use, index) => ({
      ...use,
      ...(index === 0 && { from_date: data.admission_date }),
      ...(index === uses.length - 1 && { until_date: data.discharge_date }),
    })),
  );

export const begin = (uses: readonly Use[] = [], use: Use): Decision<EventOf<typeof stay>> =>
  uses.some(
    ({ bed_id, from_date, until_date }) => bed_id === use.bed_id && (from_date === use.from_date || !until_date),
  )
    ? []
    : [begun(use)];
