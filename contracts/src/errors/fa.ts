export const faErrors = {
  INVALID_EPISODE_ID: [400, 'episode_id must be a UUID.'],
  INVOICE_NOT_FOUND: [404, 'There is no such invoice.'],
  PAYMENT_NOT_FOUND: [404, 'There is no such payment.'],
  JOURNAL_ENTRY_NOT_FOUND: [404, 'There is no such journal entry.'],
  UNBALANCED_ENTRY: [422, "An entry's debits must equal its credits."],
} as const;
