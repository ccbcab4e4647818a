export * from './changes.ts';
export * from './episodes.ts';
export * from './program.ts';
export * from './safety.ts';
export * from './waitlist.ts';
