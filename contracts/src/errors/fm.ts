export const fmErrors = {} as const;
