import { addDays, found, type Work } from '@hearth/platform';
import { authorization } from '../authorizations/authorization.ts';
import { coverage } from '../coverages/coverage.ts';
import { currentPatient } from '../patients/patient.ts';
import { payer } from '../payers/payer.ts';
import { profile } from '../payers/profile.ts';
import { provider } from '../providers/provider.ts';
import { stay } from '../stays/stay.ts';
import type { Insured } from '../x12/parties.ts';
import type { Filing } from '../x12/write-837.ts';
import { plainText } from '../x12/writing.ts';
import type { Claim } from './claim.ts';

// The people on a claim or an inquiry, as they are now.

type Subject = Pick<Claim, 'patient_id' | 'payer_id' | 'coverage_id'>;

const lacking = (has: Readonly<Record<string, unknown>>) => Object.keys(has).filter((name) => !has[name]);

export async function missingFor(work: Work, { patient_id, payer_id, coverage_id }: Subject): Promise<string[]> {
  const { details } = await currentPatient(work, patient_id);
  const { member_id, subscriber } = await work.load(coverage, coverage_id);
  return lacking({
    billing_profile: await work.find(profile, work.organizationId),
    payer_identifier: (await work.load(payer, payer_id)).payer_identifier,
    member_id,
    // X12 has only the Latin alphabet.
    name_in_latin_letters: [details, subscriber ?? details].every(
      (person) => plainText(person?.last_name) && plainText(person?.first_name),
    ),
  });
}

async function providerOf(work: Work, { claim_type, provider_id }: Claim): Promise<Filing['provider']> {
  const attending =
    claim_type === 'institutional_837i'
      ? (await work.find(profile, work.organizationId))?.attending_provider_id
      : undefined;
  const id = attending ?? provider_id;
  const { first_name, last_name, npi, taxonomy_code } = (id ? await work.find(provider, id) : undefined) ?? {};
  return first_name && last_name && npi ? { first_name, last_name, npi, taxonomy_code } : undefined;
}

export async function missingForClaim(work: Work, state: Claim): Promise<string[]> {
  const { address } = (await currentPatient(work, state.patient_id)).details ?? {};
  return [
    ...(await missingFor(work, state)),
    ...lacking({
      patient_address: plainText(address?.line1) && plainText(address?.city),
      attending_provider: state.claim_type === 'professional_837p' || (await providerOf(work, state)),
    }),
  ];
}

export async function insuredOf(work: Work, { patient_id, coverage_id }: Subject): Promise<Insured> {
  const patient = found((await currentPatient(work, patient_id)).details, 'PERSON_ERASED');
  const { member_id, group_number, subscriber } = await work.load(coverage, coverage_id);
  return { patient, member_id: found(member_id, 'PERSON_ERASED'), group_number, subscriber };
}

export async function filingOf(work: Work, state: Claim): Promise<Omit<Filing, 'diagnosis_codes'>> {
  const lines = await Promise.all(
    state.lines.map(async ({ authorization_id: id, ...line }) => ({
      ...line,
      authorization_number: id && (await work.load(authorization, id)).authorization_number,
    })),
  );
  const admission = state.episode_id ? await work.load(stay, state.episode_id) : undefined;
  const { discharge_date } = admission ?? {};
  const has_ended =
    discharge_date !== undefined && lines.some((line) => addDays(line.service_date, 1) >= discharge_date);
  return {
    ...state,
    ...(await insuredOf(work, state)),
    lines,
    // One that was turned away before any ruling is sent again as a new claim.
    replaces: state.adjudication_date && state.payer_claim_number,
    provider: await providerOf(work, state),
    stay: admission && { ...admission, has_ended },
  };
}
