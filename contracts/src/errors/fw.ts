export const fwErrors = {
  RULE_NOT_FOUND: [404, 'There is no such rule.'],
  TOO_MANY_RULES: [422, 'This event has as many active rules as one may have.'],
  INVALID_CONDITION: [422, "The condition does not fit the event's fields."],
} as const;
