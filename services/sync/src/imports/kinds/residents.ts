import { daysBetween } from '@hearth/platform';
import { bodyOf } from '../../writing/values.ts';
import { choice, date, field, id, line, money, required, wholeNumber } from '../fields.ts';
import { type Assembly, demand, flag, type Kind, type Row } from '../kind.ts';
import { Claims, Directory, directoryAt, everyRecord, folded, MAY_CREATE } from '../lookups.ts';
import { birthField, completeName, emailField, hasAny, nameFields, needsName, phoneField } from './people.ts';

const [AMOUNT, FREQUENCY, START] = ['payment_terms.amount', 'payment_terms.frequency', 'payment_terms.start_date'];

/** Someone who has lived there longer has paid rent that these books know nothing of. */
const MAX_DAYS_BILLED_UNASKED = 31;

const frequency = choice({
  weekly: ['week', 'per week', 'every week'],
  bi_weekly: ['fortnightly', 'every two weeks', 'every 2 weeks', 'every other week'],
  monthly: ['month', 'per month', 'every month'],
});

function completeTerms(row: Row, { options, today }: Assembly): void {
  const { values } = row;
  for (const period of ['weekly', 'monthly']) {
    const name = `${period}_rent`;
    if (values[name] === undefined) continue;
    if (values[AMOUNT] !== undefined || (values[FREQUENCY] ?? period) !== period)
      flag(row, name, 'is at odds with another column of rent');
    Object.assign(values, { [AMOUNT]: values[name], [FREQUENCY]: period, [name]: undefined });
  }
  demand(row, 'admission_date', AMOUNT, FREQUENCY);
  if (Number(values[AMOUNT]) <= 0) flag(row, AMOUNT, 'must be above zero');
  const { admission_date: admitted } = values;
  if (typeof admitted !== 'string' || values[START] !== undefined) return;
  if (!options.rent_start_date && daysBetween(admitted, today) > MAX_DAYS_BILLED_UNASKED)
    flag(
      row,
      START,
      'is needed, or all rent since the admission would be billed. Add that column, or set rent_start_date',
      'AMBIGUOUS_FILE',
    );
  values[START] = [admitted, options.rent_start_date ?? admitted].toSorted().at(-1);
}

interface Bed {
  readonly bed_id: string;
  readonly label: string;
}

/** Gives a function that finds the bed that a row names. */
function bedFinder({ api, options, warn }: Assembly) {
  const residences = directoryAt<{ residence_id: string; name: string }>(api, '/rh/residences');
  const beds = new Map<string, Directory<Bed>>();
  function bedsAt(query: string): Directory<Bed> {
    const known =
      beds.get(query) ??
      new Directory(
        () => everyRecord<Bed>(api, `/rh/beds${query}`),
        ({ label }) => label,
      );
    beds.set(query, known);
    return known;
  }
  const remedy = options.create_missing ? null : MAY_CREATE;

  return async (row: Row): Promise<void> => {
    const { values } = row;
    if (values.bed_id) return;
    demand(row, 'bed');
    values.residence_id ??= (await residences.named(row, 'residence', remedy))?.residence_id;
    if (values.residence_id)
      values.bed_id = (await bedsAt(`?residence_id=${String(values.residence_id)}`).named(row, 'bed', remedy))?.bed_id;
    else if (!values.residence) values.bed_id = (await bedsAt('').named(row, 'bed', 'Give its residence too'))?.bed_id;
    else if (options.create_missing)
      warn(`The residence "${String(values.residence)}" will be added, as recovery housing.`);
  };
}

export const residents: Kind = {
  permission: 'rh.residents.create',
  entityType: 'rh_resident',
  atOnce: 32,
  needsOneOf: needsName,
  fields: [
    ...nameFields,
    required(birthField),
    emailField(),
    phoneField(),
    field('residence', line(200), 'residence name', 'house', 'home', 'facility'),
    field('residence_id', id),
    field('bed', line(50), 'bed label', 'bed number', 'bed name', 'label'),
    field('bed_id', id),
    field(
      'admission_date',
      date,
      'admitted',
      'admitted on',
      'admit date',
      'move in',
      'move in date',
      'moved in',
      'intake date',
    ),
    field(AMOUNT, money, 'rent', 'rent amount', 'amount', 'rate'),
    field(FREQUENCY, frequency, 'frequency', 'rent frequency', 'billing frequency', 'payment frequency'),
    field('weekly_rent', money, 'rent per week'),
    field('monthly_rent', money, 'rent per month'),
    field(START, date, 'start date', 'rent start', 'rent start date', 'billing start date'),
    field('payment_terms.due_day_of_month', wholeNumber(1, 31), 'due day of month', 'due day'),
    field('payment_terms.late_fee_amount', money, 'late fee amount', 'late fee'),
    field('payment_terms.grace_period_days', wholeNumber(0, 365), 'grace period days', 'grace period', 'grace days'),
  ],

  async *assemble(rows, assembly) {
    const [people, beds, findBed] = [new Claims(), new Claims(), bedFinder(assembly)];
    for await (const row of rows) {
      const { values } = row;
      completeName(row);
      const identity = folded(values.first_name, values.last_name, values.date_of_birth);
      const isStaying = ['bed', 'residence', 'admission_date', 'payment_terms', 'weekly_rent', 'monthly_rent'].some(
        (name) => hasAny(row, name),
      );
      if (isStaying) {
        completeTerms(row, assembly);
        await findBed(row);
      }
      people.take(row, 'last_name', identity, 'name and date of birth');
      if (isStaying)
        beds.take(
          row,
          values.bed ? 'bed' : 'bed_id',
          folded(values.bed_id ?? values.residence_id ?? values.residence, values.bed_id ?? values.bed),
          'bed',
        );
      yield { identity, rows: [row] };
    }
  },

  async write({ identity }, values, { post }) {
    const person = bodyOf(values, 'first_name', 'last_name', 'date_of_birth', 'email', 'phone', 'custom_fields');
    const resident_profile_id = await post(identity, '/rh/residents', person, 'resident_profile_id');
    if (!values.admission_date) return;
    async function newBed() {
      const house = { name: values.residence, facility_type: 'recovery_housing' };
      const houseId = String(
        values.residence_id ?? (await post(folded('residence', house.name), '/rh/residences', house, 'residence_id')),
      );
      return post(
        folded('bed', houseId, values.bed),
        `/rh/residences/${houseId}/beds`,
        { label: values.bed },
        'bed_id',
      );
    }
    const stay = {
      resident_profile_id,
      bed_id: values.bed_id ?? (await newBed()),
      ...bodyOf(values, 'admission_date', 'payment_terms'),
    };
    await post(folded('stay', resident_profile_id, values.admission_date), '/rh/episodes', stay, 'episode_id');
  },
};
