import { Shape } from '@hearth/contracts';
import { aggregate, internal, invalid, type Row } from '@hearth/platform';
import { type Static, Type } from 'typebox';
import type { payersModel } from '../../prisma/generated/models.ts';
import { ProcedureCode } from '../records/codes.ts';

export const payerKinds = ['medicaid', 'medicare', 'commercial', 'other', 'self_pay'] as const;

/** A visit that is documented with any of these codes is billed with the last one whose minimum it reaches. */
export const TimeRules = Type.Array(
  Shape({ procedure_code: ProcedureCode, min_minutes: Type.Integer({ minimum: 1, maximum: 1440 }) }),
  { maxItems: 10 },
);
export type TimeRules = Static<typeof TimeRules>;

export interface Payer extends Row<payersModel> {
  readonly time_rules: TimeRules;
  readonly telehealth_modifiers: string[];
  readonly authorization_required_for: string[];
}

export const defaultsFor = (kind: string) => ({
  time_rules: [
    { procedure_code: '90832', min_minutes: 16 },
    { procedure_code: '90834', min_minutes: 38 },
    { procedure_code: '90837', min_minutes: 53 },
  ],
  // Eight minutes make a unit.
  unit_rounding_minutes: 7,
  telehealth_modifiers: [],
  authorization_required_for: kind === 'self_pay' ? [] : ['residential'],
  per_diem_code: 'H0018',
  exempt_days: 5,
  // 42 CFR 447.15: what Medicaid pays is payment in full.
  allows_collections: kind !== 'medicaid',
});

export const added = internal('pm_payer_added').of<Omit<Payer, 'payer_id'>>();
export const revised = internal('pm_payer_revised').of<
  Partial<Omit<Payer, 'clearinghouse_id'>> & { clearinghouse_id?: string | null }
>();

export const payer = aggregate<Payer>('payer', { notFound: 'PAYER_NOT_FOUND' })
  .startsWith(added, ({ streamId, data }) => ({ payer_id: streamId, ...data }))
  .on(revised, (state, { data: { clearinghouse_id = state.clearinghouse_id, ...terms } }) => ({
    ...state,
    ...terms,
    clearinghouse_id: clearinghouse_id ?? undefined,
  }));

export function unorderedRules(rules: TimeRules = []) {
  const index = rules.findIndex((rule, at) => rule.min_minutes <= (rules[at - 1]?.min_minutes ?? 0));
  return index < 0
    ? undefined
    : invalid([{ field: `time_rules.${index}.min_minutes`, problem: 'must be more than the one before' }]);
}
