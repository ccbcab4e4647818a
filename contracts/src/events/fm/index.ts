export * from './work-orders.ts';
