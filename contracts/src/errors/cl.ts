export const clErrors = {} as const;
