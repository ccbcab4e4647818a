export const itErrors = {} as const;
