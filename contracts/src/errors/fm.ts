export const fmErrors = {
  WORK_ORDER_NOT_FOUND: [404, 'There is no such work order.'],
  KEPT_BY_FINANCE: [409, 'This is a fixed asset. Dispose of it in finance, and it will follow here.'],
} as const;
