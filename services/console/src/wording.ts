const ACRONYMS = new Set(
  'ach ama api ap ar asam bhrf cpt csv dlq ein era fte gl hipaa hr http icd id iop ip it json mrn npi pdf phi php po pto sla sms sso totp url'.split(
    ' ',
  ),
);

/** A code or a field's name as people write it: `past_due` is "Past due". */
export function humanize(code: string): string {
  const words = code
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .toLowerCase()
    .split(/[_\s]+/);
  const text = words
    .map((word) => (ACRONYMS.has(word) ? word.toUpperCase() : word))
    .join(' ')
    .replace(/^(bi|non|semi) /, '$1-');
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** `payment_terms.start_date` is "Start date", and `bed_id` is "Bed". */
export const labelOf = (path: string) =>
  humanize(
    (path.split('.').at(-1) ?? '')
      .replace(/^episode_id$/, 'stay')
      .replace(/(_profile)?_id(s?)$/, '$2')
      .replace(/^is_/, '')
      .replace(/(?<=ed)_at$/, ''),
  );

const dollars = new Intl.NumberFormat('en-US', { style: 'currency', currency: 'USD' });
const days = new Intl.DateTimeFormat('en-US', { dateStyle: 'medium', timeZone: 'UTC' });
const instants = new Intl.DateTimeFormat('en-US', { dateStyle: 'medium', timeStyle: 'short' });

const formatWith = (format: Intl.DateTimeFormat) => (text: string) =>
  Number.isNaN(Date.parse(text)) ? text : format.format(new Date(text));

export const formatMoney = (amount: number) => dollars.format(amount);
export const formatNumber = (count: number) => count.toLocaleString('en-US', { maximumFractionDigits: 4 });
/** A calendar date is the same day wherever it is read. */
export const formatDate = formatWith(days);
/** In the reader's own time zone. */
export const formatInstant = formatWith(instants);
