/** A PATCH, in which null takes a value away. */
export type Changes<Details> = { readonly [Name in keyof Details]?: Details[Name] | null };

export const withChanges = <Details extends object>(details: Details, changes: Changes<NoInfer<Details>>): Details =>
  Object.assign(
    {},
    details,
    Object.fromEntries(Object.entries(changes).map(([name, value]) => [name, value ?? undefined])),
  );
