interface Address {
  readonly line1: string;
  readonly line2?: string;
  readonly city: string;
  readonly state: string;
  readonly postal_code: string;
}

export const oneLine = ({ line1, line2, city, state, postal_code }: Address) =>
  [line1, line2, city, `${state} ${postal_code}`].filter(Boolean).join(', ');
