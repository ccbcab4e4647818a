import { tax1099Generated, taxYearClosed } from '@hearth/contracts';
import { aggregate, type Decision, type EventOf, internal, published, refuse, wrongStatus } from '@hearth/platform';
import type { Form1099 } from '../vendors/vendor.ts';

export interface Form {
  readonly vendor_id: string;
  readonly form_type: Form1099;
  readonly total_payments_cents: number;
}

interface Terms {
  readonly tax_year: number;
  /** Congress has changed it, and it now follows inflation, so each year has its own. */
  readonly threshold_cents: number;
}

export interface TaxYear extends Terms {
  readonly tax_year_id: string;
  readonly status: 'open' | 'closed';
  readonly forms: readonly Form[];
}

const set = internal('fa_tax_year_set').of<Terms>();
const totalled = internal('fa_1099_totalled').of<Form>();
const dropped = internal('fa_1099_dropped').of<{ vendor_id: string }>();
const generated = published(tax1099Generated);
const closed = published(taxYearClosed);

const without = ({ forms }: TaxYear, vendorId: string) => forms.filter(({ vendor_id }) => vendor_id !== vendorId);

export const taxYear = aggregate<TaxYear>('tax_year', { notFound: 'TAX_YEAR_NOT_FOUND' })
  .startsWith(set, ({ streamId, data }, state) => ({
    tax_year_id: streamId,
    ...data,
    status: 'open',
    forms: state?.forms ?? [],
  }))
  .on(totalled, (state, { data }) => ({ ...state, forms: [...without(state, data.vendor_id), data] }))
  .on(dropped, (state, { data }) => ({ ...state, forms: without(state, data.vendor_id) }))
  .on(generated)
  .on(closed, (state) => ({ ...state, status: 'closed' }));

type TaxDecision = Decision<EventOf<typeof taxYear>>;

export const open = (existing: TaxYear | undefined, terms: Terms): TaxDecision =>
  existing ? refuse('PERIOD_EXISTS') : [set(terms)];

export const changeThreshold = (state: TaxYear, threshold_cents: number): TaxDecision =>
  state.status === 'open' ? [set({ tax_year: state.tax_year, threshold_cents })] : wrongStatus(state);

/** Brings the forms of these types in line with what was paid. A form that is right already is not announced again. */
export function generate(
  state: TaxYear,
  { totals, types }: { totals: readonly Form[]; types: readonly Form1099[] },
  now: string,
): TaxDecision {
  if (state.status !== 'open') return wrongStatus(state);
  const due = totals.filter(
    (form) => types.includes(form.form_type) && form.total_payments_cents >= state.threshold_cents,
  );
  const dueIds = new Set(due.map(({ vendor_id }) => vendor_id));
  const before = new Map(state.forms.map((form) => [form.vendor_id, form]));
  return [
    ...state.forms.flatMap(({ vendor_id, form_type }) =>
      types.includes(form_type) && !dueIds.has(vendor_id) ? [dropped({ vendor_id })] : [],
    ),
    ...due.flatMap((form) => {
      const { vendor_id, form_type } = form;
      const old = before.get(vendor_id);
      if (old?.form_type === form_type && old.total_payments_cents === form.total_payments_cents) return [];
      return [totalled(form), generated({ tax_year_id: state.tax_year_id, vendor_id, form_type, generated_at: now })];
    }),
  ];
}

export function close(state: TaxYear, { by, today }: { by: string; today: string }, now: string): TaxDecision {
  const { tax_year_id, tax_year } = state;
  if (state.status !== 'open') return wrongStatus(state);
  if (today <= `${tax_year}-12-31`) return refuse('PERIOD_NOT_ENDED');
  return [closed({ tax_year_id, tax_year, closed_at: now, closed_by: by })];
}
