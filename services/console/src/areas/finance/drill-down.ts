type Parameters = Readonly<Record<string, string | undefined>>;

export const DIMENSIONS = ['fund_id', 'department_id', 'project_id', 'site_id'] as const;

/** The dimensions among a page's filters that have a value. */
export const dimensionsIn = (settings: Parameters): Parameters =>
  Object.fromEntries(DIMENSIONS.flatMap((name) => (settings[name] ? [[name, settings[name]]] : [])));

/** The address of the lines behind an account's figure. */
export function linesBehind(account_id: string, parameters: Parameters): string {
  const given = Object.entries({ account_id, ...parameters }).flatMap(([name, value]) =>
    value ? [[name, value]] : [],
  );
  return `/fa/ledger-detail?${new URLSearchParams(given)}`;
}

const months = new Intl.DateTimeFormat('en-US', { month: 'short', year: 'numeric', timeZone: 'UTC' });

export const formatMonth = (day: string) => months.format(new Date(day));
