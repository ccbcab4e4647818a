export const fwErrors = {
  RULE_NOT_FOUND: [404, 'There is no such rule.'],
  TOO_MANY_RULES: [422, 'This event has as many active rules as one may have.'],
  INVALID_CONDITION: [422, "The condition does not fit the event's fields."],
  APPROVAL_CHAIN_NOT_FOUND: [404, 'There is no such approval chain.'],
  APPROVAL_CHAIN_INACTIVE: [409, 'This approval chain is switched off.'],
  EVENT_HAS_CHAIN: [409, 'Another active approval chain starts on this event.'],
  APPROVAL_REQUEST_NOT_FOUND: [404, 'There is no such approval request.'],
  APPROVAL_NOT_PENDING: [409, 'This request has been decided or withdrawn.'],
  NOT_AN_APPROVER: [403, 'This request is not waiting for you.'],
  SELF_APPROVAL: [403, 'Nobody may approve their own request.'],
  APPROVER_NOT_ELIGIBLE: [422, 'This person made the request, has a part in it already, or is not an active user.'],
} as const;
