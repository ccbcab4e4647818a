/** A name is missing after an erasure, and where it is hidden from the user's role. */
export const fullName = ({ first_name, last_name }: { first_name?: string; last_name?: string }) =>
  [first_name, last_name].filter(Boolean).join(' ') || 'Name withheld';
