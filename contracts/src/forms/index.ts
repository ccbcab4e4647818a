// Fields, layouts and conditions. The browser and the services run this same code, so nothing here may need Node.

export { cores } from '../cores.ts';
export { allows } from '../vocabulary/access.ts';
export * from './condition.ts';
export * from './condition-checks.ts';
export * from './evaluate.ts';
export * from './model.ts';
export * from './sensitive.ts';
export type { FieldDefinition, FieldRule, FormModel, ModelField, Section, ViewContext } from './shapes.ts';
export * from './values.ts';
