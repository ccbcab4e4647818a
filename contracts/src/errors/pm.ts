export const pmErrors = {} as const;
