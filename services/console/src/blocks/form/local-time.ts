/** An instant as a datetime-local input holds it. */
export const toLocalTime = (instant: string) =>
  Number.isNaN(Date.parse(instant)) ? '' : new Date(instant).toLocaleString('sv').replace(' ', 'T').slice(0, 16);

export const toInstant = (local: string) =>
  Number.isNaN(Date.parse(local)) ? undefined : new Date(local).toISOString();
