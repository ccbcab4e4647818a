export const grErrors = {} as const;
