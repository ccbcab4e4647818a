export const hrErrors = {} as const;
