import { addDays, jurisdictionOf, moduleSetting, settingOf, type Work } from '@hearth/platform';
import { authorization, authorizationsOf, use } from '../authorizations/authorization.ts';
import { holdFor, validate } from '../authorizations/validation.ts';
import { primaryOn } from '../coverages/coverage.ts';
import { rateFor } from '../fees/fee.ts';
import { defaultsFor, payer } from '../payers/payer.ts';
import { placeOn, stay } from '../stays/stay.ts';
import type { Db } from '../toolkit.ts';
import { type Appraisal, approve, type Capture, capture, charge, type Pricing, reprice, voidCharge } from './charge.ts';
import { codeFor, modifiersFor, unitsFor } from './coding.ts';

/** The revenue code for psychiatric residential treatment. */
const RESIDENTIAL_REVENUE = '1001';

export const autoApprove = moduleSetting({
  key: 'pm.approve_charges_automatically',
  description: 'Approve a charge as soon as nothing holds it, without a review',
  default: false,
});

async function priceOf(work: Work<Db>, { patient_id, service_date, site_id, service }: Capture) {
  const { coverage_id, payer_id } = (await primaryOn(work, patient_id, service_date)) ?? {};
  const rules = payer_id ? await work.load(payer, payer_id) : defaultsFor('other');
  const documented = service.code ?? rules.per_diem_code;
  const code = codeFor(rules.time_rules, documented, service.minutes);
  const rate = await rateFor(work, code ?? documented, service_date, payer_id);
  const units = code ? unitsFor(rate?.billed_per ?? 'visit', service.minutes, rules.unit_rounding_minutes) : 0;
  const { telehealth_modifiers = [] } = (await jurisdictionOf(work, site_id)).billing;
  const forVideo = rules.telehealth_modifiers.length > 0 ? rules.telehealth_modifiers : telehealth_modifiers;
  const pricing: Pricing = {
    procedure_code: code ?? documented,
    modifiers: modifiersFor(service.modifiers, service.modality, forVideo),
    units,
    amount_cents: units * (rate?.amount_cents ?? 0),
    service_type: rate?.service_type ?? 'outpatient',
    revenue_code: rate?.revenue_code,
    payer_id,
    coverage_id,
    hold_reason: units === 0 ? 'too_short' : !payer_id ? 'no_coverage' : !rate ? 'no_fee' : undefined,
  };
  return { pricing, rules };
}

/** A day of a stay needs its authorization now, and any other service when its claim is submitted. */
async function appraise(
  work: Work<Db>,
  id: string,
  facts: Capture & Pick<Pricing, 'authorization_id'>,
): Promise<Appraisal> {
  const { pricing: plain, rules } = await priceOf(work, facts);
  const { episode_id, service_date, patient_id, authorization_id } = facts;
  if (!episode_id) return { pricing: plain };

  const state = await work.load(stay, episode_id);
  const residenceId = placeOn(state, service_date).residence_id;
  const pricing = {
    ...plain,
    units: 1,
    service_type: 'residential',
    revenue_code: plain.revenue_code ?? RESIDENTIAL_REVENUE,
  };
  const exemptDays = state.is_urgent ? rules.exempt_days : 0;
  const isExempt = service_date < addDays(state.admission_date, exemptDays);
  if (pricing.hold_reason || isExempt || !rules.authorization_required_for.includes('residential'))
    return { pricing, residenceId };

  const held = await authorizationsOf(work, patient_id, pricing.payer_id);
  const [finding] = validate(
    held,
    [{ line_number: 1, service_date, units: 1, service_type: 'residential', authorization_id }],
    [id],
  );
  const hold_reason = finding?.reason && holdFor(held, service_date, finding, exemptDays > 0);
  return {
    residenceId,
    pricing: { ...pricing, hold_reason, authorization_id: hold_reason ? undefined : finding?.authorization_id },
  };
}

/** Moves a charge's units from one authorization to another. Either may be none. */
export async function shiftUnits(
  work: Work,
  chargeId: string,
  units: number,
  from: string | undefined,
  to: string | undefined,
) {
  if (from && from !== to) await work.execute(authorization, from, use, { chargeId, units: 0 });
  if (to) await work.execute(authorization, to, use, { chargeId, units });
}

async function release(work: Work, id: string) {
  const isDue = (await work.load(charge, id)).status === 'pending' && (await settingOf(work, autoApprove));
  return isDue ? work.execute(charge, id, approve, undefined) : work.append(charge, id);
}

export async function captureCharge(work: Work<Db>, id: string, facts: Capture) {
  if (await work.find(charge, id)) return work.append(charge, id);
  const appraisal = await appraise(work, id, facts);
  await work.start(charge, id, capture, { id, facts, ...appraisal });
  await shiftUnits(work, id, 1, undefined, appraisal.pricing.authorization_id);
  return release(work, id);
}

export async function repriceCharge(work: Work<Db>, id: string) {
  const before = await work.load(charge, id);
  const appraisal = await appraise(work, id, before);
  await work.execute(charge, id, reprice, appraisal);
  await shiftUnits(work, id, 1, before.authorization_id, appraisal.pricing.authorization_id);
  return release(work, id);
}

export async function dropCharge(work: Work, id: string) {
  const outcome = await work.execute(charge, id, voidCharge, undefined);
  await shiftUnits(work, id, 0, outcome.state.authorization_id, undefined);
  return outcome;
}
