// What the pickers of finance's forms offer.

const ofType = (type: string) => ({ query: { type, is_active: true, is_control: false } });

export const anyAccount = { query: { is_active: true, is_control: false } };
export const expenseAccount = ofType('expense');
export const revenueAccount = ofType('revenue');
export const bankAccount = { label: 'Bank account', query: { is_bank: true, is_active: true } };
export const active = { query: { is_active: true } };
