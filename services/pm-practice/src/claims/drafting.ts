import { Fault, found, nextNumber, refuse, type Work } from '@hearth/platform';
import { bill, type Charge, charge } from '../charges/charge.ts';
import { currentIdOf } from '../patients/patient.ts';
import { insist, unless } from '../records/guards.ts';
import { sumOf } from '../records/sums.ts';
import { claim, claimIdOf, created, drafted, type Line, MAX_LINES } from './claim.ts';

/** What a claim says once for all of its lines. An 837I has room for one authorization. */
const kindOf = (each: Charge) =>
  [
    each.coverage_id,
    each.provider_id,
    each.site_id,
    each.episode_id,
    each.place_of_service,
    Boolean(each.revenue_code),
    each.authorization_id,
  ].join();

const byDay = (charges: readonly Charge[]) =>
  charges.toSorted((one, other) => one.service_date.localeCompare(other.service_date));

/** The fewest claims that hold these charges. */
export const bundles = (charges: readonly Charge[]): Charge[][] =>
  [...Map.groupBy(byDay(charges), kindOf).values()].flatMap((alike) =>
    Array.from({ length: Math.ceil(alike.length / MAX_LINES) }, (_, part) =>
      alike.slice(part * MAX_LINES, (part + 1) * MAX_LINES),
    ),
  );

const lineOf = (each: Charge, index: number): Line => ({
  line_number: index + 1,
  charge_id: each.charge_id,
  service_date: each.service_date,
  procedure_code: each.procedure_code,
  modifiers: each.modifiers,
  units: each.units,
  amount_cents: each.amount_cents,
  service_type: each.service_type,
  revenue_code: each.revenue_code,
  authorization_id: each.authorization_id,
  noteId: each.service.noteId,
});

export async function draftClaim(work: Work, charges: readonly Charge[]) {
  for (const each of charges) insist(unless(each, 'approved'));
  const [bundle = [], ...others] = bundles(charges);
  const [first] = bundle;
  if (!first || others.length > 0) throw refuse('CHARGES_DO_NOT_MIX');

  const claim_number = await nextNumber(work, 'CLM');
  const claim_id = claimIdOf(work, claim_number);
  if (!claim_id) throw new Fault('The claim numbers have run out');
  for (const { charge_id } of bundle) await work.execute(charge, charge_id, bill, claim_id);

  const { provider_id, site_id, episode_id, place_of_service, service_date } = first;
  const parties = {
    patient_id: await currentIdOf(work, first.patient_id),
    payer_id: found(first.payer_id, 'PAYER_NOT_FOUND'),
  };
  const draft = drafted({
    claim_number,
    provider_id,
    site_id,
    episode_id,
    place_of_service,
    service_date,
    ...parties,
    coverage_id: found(first.coverage_id, 'COVERAGE_NOT_FOUND'),
    claim_type: first.revenue_code ? 'institutional_837i' : 'professional_837p',
    total_cents: sumOf(bundle, ({ amount_cents }) => amount_cents),
    lines: bundle.map(lineOf),
  });
  return work.append(
    claim,
    claim_id,
    draft,
    created({ claim_id, ...parties, status: 'draft', created_by: work.userId }),
  );
}
