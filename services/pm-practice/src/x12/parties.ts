import type { PostalAddress } from '@hearth/contracts';
import type { Person } from './writing.ts';

// Who is named in what Hearth sends.

export interface Practice {
  readonly name: string;
  readonly npi: string;
  readonly tax_id: string;
  readonly taxonomy_code?: string;
  readonly address: PostalAddress;
  readonly phone: string;
}

export interface Insurer {
  readonly name: string;
  readonly kind: string;
  readonly payer_identifier: string;
}

export interface Parties {
  readonly practice: Practice;
  readonly payer: Insurer;
  readonly senderId: string;
  readonly receiver: { readonly name: string; readonly id: string };
}

export interface Insured {
  readonly patient: Person;
  readonly member_id: string;
  readonly group_number?: string;
  /** Whoever holds the policy, if the patient does not. */
  readonly subscriber?: Person & { readonly relationship: string };
}
