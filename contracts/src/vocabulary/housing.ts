export const facilityTypes = ['recovery_housing', 'psychiatric_residential', 'inpatient_unit'] as const;
export type FacilityType = (typeof facilityTypes)[number];

export const dischargeTypes = ['planned', 'ama', 'non_compliance', 'completion', 'extension'] as const;
export type DischargeType = (typeof dischargeTypes)[number];

export const paymentFrequencies = ['weekly', 'bi_weekly', 'monthly'] as const;
export type PaymentFrequency = (typeof paymentFrequencies)[number];

export const rentPaymentMethods = ['check', 'ach', 'card', 'cash'] as const;
export type RentPaymentMethod = (typeof rentPaymentMethods)[number];

export const chargeCategories = ['program_fee', 'damage', 'key_replacement', 'supplies', 'transport', 'other'] as const;
export type ChargeCategory = (typeof chargeCategories)[number];
