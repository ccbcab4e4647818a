export const loErrors = {} as const;
