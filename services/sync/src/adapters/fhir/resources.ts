import { sexes, tellsOfSubstanceUse } from '@hearth/contracts';
import { allergies, medications, patients, problems } from '../../targets/care.ts';
import type { Values } from '../../writing/values.ts';
import { at, entriesOf, listAt, textAt } from '../json.ts';
import type { EntityManifest, Incoming } from '../manifest.ts';
import { codeIn, dayIn, dosageIn, extrasOf, hasCode, wordsFor } from './elements.ts';

export type Entity = 'patients' | 'conditions' | 'medications' | 'allergies';

/** What else is in the file. */
export interface Neighbours {
  readonly patientIdOf: (reference: unknown) => string | undefined;
  /** A Medication resource, in the file or contained in this one. */
  readonly medicationOf: (resource: unknown, reference: unknown) => unknown;
}

type Mapped = Omit<Incoming<Entity>, 'outsideId'>;

interface Manifest extends EntityManifest<Entity> {
  readonly resourceTypes: readonly string[];
  readonly map: (resource: unknown, neighbours: Neighbours) => Mapped;
}

const ICD_10_CM = 'http://hl7.org/fhir/sid/icd-10-cm';
const RXNORM = 'http://www.nlm.nih.gov/research/umls/rxnorm';
/** SNOMED's ways to say that there is no known allergy. */
const NO_ALLERGY = ['716186003', '409137002', '429625007', '428607008', '716184000', '1003774007'];
/** Security labels for what tells of substance use, or is restricted. */
const PROTECTING = new Set(['42CFRPart2', 'ETH', 'ETHUD', 'OPIOIDUD', 'SUD', 'R', 'V']);

/** The name, number or address that is in use, and of those the one with the best use. */
function inUse(items: readonly unknown[], ...uses: readonly string[]): unknown {
  const current = items.filter((each) => !['old', 'maiden'].includes(textAt(each, 'use') ?? ''));
  const open = current.filter((each) => !at(each, 'period', 'end'));
  return uses.map((use) => open.find((each) => at(each, 'use') === use)).find(Boolean) ?? open[0] ?? current[0];
}

function patient(resource: unknown): Mapped {
  const name = inUse(listAt(resource, 'name'), 'official', 'usual');
  const [first_name, ...middle] = listAt(name, 'given').map((each) => textAt(each));
  const telecom = (system: string) =>
    textAt(
      inUse(
        listAt(resource, 'telecom').filter((each) => at(each, 'system') === system),
        'mobile',
      ),
      'value',
    );
  const extension = (end: string) =>
    textAt(
      listAt(
        listAt(resource, 'extension').find((each) => textAt(each, 'url')?.endsWith(end)),
        'extension',
      ).find((each) => at(each, 'url') === 'text'),
      'valueString',
    );
  const home = inUse(listAt(resource, 'address'), 'home');
  const address = {
    line1: textAt(home, 'line', 0),
    city: textAt(home, 'city'),
    state: textAt(home, 'state'),
    postal_code: textAt(home, 'postalCode'),
  };
  // One that a claim could not carry is kept whole, as a custom field.
  const isPostal =
    address.line1 && address.city && /^[A-Z]{2} \d{5}(-?\d{4})?$/.test(`${address.state} ${address.postal_code}`);
  const languages = listAt(resource, 'communication');
  const sex = sexes.find((each) => each === at(resource, 'gender'));
  const extras = extrasOf(resource, [
    'name',
    'telecom',
    'birthDate',
    'communication',
    'us-core-race',
    'us-core-ethnicity',
    isPostal ? 'address' : '',
    sex ? 'gender' : '',
  ]);
  const date_of_birth = dayIn(at(resource, 'birthDate'));
  if (!date_of_birth) return { problem: 'It has no full date of birth.' };
  return {
    values: {
      first_name,
      middle_name: middle.join(' ') || undefined,
      last_name: textAt(name, 'family'),
      date_of_birth,
      sex,
      race: extension('us-core-race'),
      ethnicity: extension('us-core-ethnicity'),
      preferred_language: wordsFor(
        at(languages.find((each) => at(each, 'preferred') === true) ?? languages[0], 'language'),
      ),
      email: telecom('email'),
      phone: telecom('phone'),
      ...(isPostal &&
        Object.fromEntries(
          Object.entries({ ...address, line2: textAt(home, 'line', 1) }).map(([key, value]) => [
            `address.${key}`,
            value,
          ]),
        )),
    },
    // Consent does not guard a patient's own record.
    extras: Object.fromEntries(Object.entries(extras).filter(([key, value]) => !tellsOfSubstanceUse(key, value))),
  };
}

function entry(resource: unknown, { patientIdOf }: Neighbours, values: Values, taken: readonly string[]): Mapped {
  const outsideId = patientIdOf(at(resource, 'subject') ?? at(resource, 'patient'));
  if (!outsideId) return { problem: 'It does not refer to a Patient.' };
  const extras = extrasOf(resource, taken);
  const isLabelled = listAt(resource, 'meta', 'security').some((label) => PROTECTING.has(textAt(label, 'code') ?? ''));
  // Clinical looks for such words in its own fields, and not in custom ones.
  const is_protected = isLabelled || tellsOfSubstanceUse(extras);
  return { values: { ...values, is_protected }, refs: { chart_id: { entity: 'patients', outsideId } }, extras };
}

const isUntrue = (resource: unknown) => hasCode(at(resource, 'verificationStatus'), 'refuted', 'entered-in-error');

const isOver = (resource: unknown) =>
  at(resource, 'clinicalStatus')
    ? hasCode(at(resource, 'clinicalStatus'), 'inactive', 'remission', 'resolved')
    : entriesOf(resource).some(([name]) => name.startsWith('abatement'));

function condition(resource: unknown, neighbours: Neighbours): Mapped {
  if (isUntrue(resource)) return { isGone: true };
  if (hasCode(at(resource, 'verificationStatus'), 'differential'))
    return { problem: 'It is one of several diagnoses that are being considered.' };
  const icd10_code = codeIn(at(resource, 'code'), ICD_10_CM)
    ?.toUpperCase()
    .replace(/^(\w{3})(?=\w)/, '$1.');
  if (!icd10_code) return { problem: 'It has no ICD-10-CM code, which the problem list needs.' };
  const onset_on = dayIn(at(resource, 'onsetDateTime'));
  const values = {
    icd10_code,
    description: wordsFor(at(resource, 'code')) ?? icd10_code,
    onset_on,
    is_active: !isOver(resource),
  };
  return entry(resource, neighbours, values, ['code', onset_on ? 'onsetDateTime' : '']);
}

function medication(resource: unknown, neighbours: Neighbours): Mapped {
  const status = textAt(resource, 'status') ?? 'unknown';
  if (['entered-in-error', 'cancelled', 'draft', 'not-taken'].includes(status) || at(resource, 'doNotPerform') === true)
    return { isGone: true };
  if (status === 'intended' || ['proposal', 'option'].includes(textAt(resource, 'intent') ?? ''))
    return { problem: 'It is only proposed, or not yet begun.' };
  const reference = at(resource, 'medicationReference');
  const concept = at(resource, 'medicationCodeableConcept') ?? at(neighbours.medicationOf(resource, reference), 'code');
  const name = wordsFor(concept) ?? textAt(reference, 'display');
  if (!name)
    return { problem: 'It does not name its medication. If it refers to a Medication, put that in the same file.' };
  const doses = [...listAt(resource, 'dosageInstruction'), ...listAt(resource, 'dosage')].map(dosageIn);
  const dosage =
    doses.length > 0 && doses.every(Boolean) && doses.join('; ').length <= 200 ? doses.join('; ') : undefined;
  const values = {
    name,
    rxnorm_code: codeIn(concept, RXNORM),
    dosage: dosage ?? (doses.length > 0 ? 'See the custom fields' : 'Not stated'),
    is_active: !['stopped', 'completed', 'on-hold'].includes(status),
  };
  return entry(resource, neighbours, values, [
    'medicationCodeableConcept',
    'medicationReference',
    ...(dosage ? ['dosageInstruction', 'dosage'] : []),
  ]);
}

function allergy(resource: unknown, neighbours: Neighbours): Mapped {
  const code = at(resource, 'code');
  const isNone = hasCode(code, ...NO_ALLERGY) || /^(no known|NK[DF]?A$)/i.test(wordsFor(code) ?? '');
  if (isUntrue(resource) || isNone) return { isGone: true };
  const reactions = listAt(resource, 'reaction');
  const substance = wordsFor(code) ?? wordsFor(at(reactions, 0, 'substance'));
  if (!substance) return { problem: 'It does not name its substance in words.' };
  const signs = reactions
    .flatMap((each) => listAt(each, 'manifestation'))
    .flatMap((each) => wordsFor(each) ?? [])
    .join(', ');
  const values = {
    substance,
    // All of it is in a custom field too. An allergy is not to be refused for its length.
    reaction: signs.slice(0, 200).toWellFormed() || undefined,
    criticality: ['low', 'high'].find((each) => each === at(resource, 'criticality')) ?? 'unknown',
    is_active: !isOver(resource),
  };
  return entry(resource, neighbours, values, ['code', 'criticality']);
}

export const entities: Readonly<Record<Entity, Manifest>> = {
  patients: { resourceTypes: ['Patient'], target: patients, map: patient },
  conditions: { resourceTypes: ['Condition'], needs: ['patients'], target: problems, map: condition },
  medications: {
    resourceTypes: ['MedicationRequest', 'MedicationStatement'],
    needs: ['patients'],
    target: medications,
    map: medication,
  },
  allergies: { resourceTypes: ['AllergyIntolerance'], needs: ['patients'], target: allergies, map: allergy },
};
