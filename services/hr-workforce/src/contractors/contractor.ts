import { hrContractorContractRenewalDue, hrContractorCreated, hrContractorCredentialExpiring } from '@hearth/contracts';
import {
  aggregate,
  type Decision,
  daysBetween,
  type EventOf,
  internal,
  published,
  type Row,
  refuse,
} from '@hearth/platform';
import type { contractorsModel } from '../../prisma/generated/models.ts';
import { warningDue } from '../credentials/expiry.ts';

export const classifications = ['independent_contractor', 'agency_contractor', 'consultant', 'temp_worker'] as const;

export interface Contract {
  readonly contract_id: string;
  readonly start_date: string;
  readonly end_date: string;
  readonly hourly_rate_cents: number;
  readonly renewal_notice_days: number;
  readonly isReminded?: boolean;
}

export interface Licence {
  readonly credential_id: string;
  readonly credential_type_id: string;
  readonly expiration_date: string;
  readonly warnedAtDays?: number;
}

export interface Contractor extends Row<contractorsModel> {
  readonly contracts: Contract[];
  readonly credentials: Licence[];
}

type Details = Pick<Contractor, 'name' | 'email'>;

const MAX_ENTRIES = 100;

export const engaged = published(hrContractorCreated).withPersonal<Details>();
export const corrected = internal('hr_contractor_corrected').of<object>().withPersonal<Details>();
export const contracted = internal('hr_contractor_contracted').of<Contract>();
export const renewalDue = published(hrContractorContractRenewalDue);
export const licensed = internal('hr_contractor_licensed').of<Licence>();
export const expiring = published(hrContractorCredentialExpiring);

export const contractor = aggregate<Contractor>('contractor', { notFound: 'CONTRACTOR_NOT_FOUND' })
  .startsWith(engaged, ({ data, personal }) => ({ ...data, ...personal, contracts: [], credentials: [] }))
  .on(corrected, (state, { personal }) => ({ ...state, ...personal }))
  .on(contracted, (state, { data }) => ({ ...state, contracts: [data, ...state.contracts] }))
  .on(renewalDue, (state, { data }) => ({
    ...state,
    contracts: state.contracts.map((each) =>
      each.contract_id === data.contract_id ? { ...each, isReminded: true } : each,
    ),
  }))
  .on(licensed, (state, { data }) => ({
    ...state,
    credentials: [data, ...state.credentials.filter((each) => each.credential_type_id !== data.credential_type_id)],
  }))
  .on(expiring, (state, { data }) => ({
    ...state,
    credentials: state.credentials.map((each) =>
      each.credential_id === data.credential_id ? { ...each, warnedAtDays: data.days_until_expiration } : each,
    ),
  }));

type ContractorDecision = Decision<EventOf<typeof contractor>>;

export function addContract({ contracts }: Contractor, contract: Contract): ContractorDecision {
  const other = contracts.find(
    ({ start_date, end_date }) => start_date <= contract.end_date && contract.start_date <= end_date,
  );
  if (other) return refuse('CONTRACTS_OVERLAP', { contract_id: other.contract_id });
  return contracts.length < MAX_ENTRIES
    ? [contracted(contract)]
    : refuse('LIMIT_REACHED', { max_contracts: MAX_ENTRIES });
}

export const addLicence = ({ credentials }: Contractor, licence: Licence): ContractorDecision =>
  credentials.length < MAX_ENTRIES ? [licensed(licence)] : refuse('LIMIT_REACHED', { max_credentials: MAX_ENTRIES });

/** A contract that another follows needs no renewal. */
export function remind({ contractor_id, contracts, credentials }: Contractor, today: string): ContractorDecision {
  const renewals = contracts.flatMap(({ contract_id, end_date, renewal_notice_days, isReminded }) => {
    const left = daysBetween(today, end_date);
    const isDue =
      !isReminded && left >= 0 && left <= renewal_notice_days && !contracts.some((each) => each.end_date > end_date);
    return isDue ? [renewalDue({ contractor_id, contract_id, end_date, renewal_notice_days: left })] : [];
  });
  const warnings = credentials.flatMap(({ credential_id, expiration_date, warnedAtDays }) => {
    const days_until_expiration = warningDue(expiration_date, today, warnedAtDays);
    return days_until_expiration === undefined
      ? []
      : [expiring({ contractor_id, credential_id, expiration_date, days_until_expiration })];
  });
  return [...renewals, ...warnings];
}

/** At the rate of that day's contract, to the nearest cent. Hours are in quarters, so the product is exact. */
export function priceOf({ contracts }: Contractor, day: string, hours: number): number | undefined {
  const contract = contracts.find(({ start_date, end_date }) => start_date <= day && day <= end_date);
  return contract && Math.round(contract.hourly_rate_cents * hours);
}
