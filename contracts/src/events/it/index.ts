export * from './assets.ts';
export * from './changes.ts';
export * from './licenses.ts';
export * from './procurement.ts';
export * from './provisioning.ts';
export * from './security.ts';
export * from './tickets.ts';
