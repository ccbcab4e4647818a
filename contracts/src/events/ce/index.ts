export * from './fundraising.ts';
export * from './leads.ts';
export * from './partners.ts';
export * from './screening.ts';
