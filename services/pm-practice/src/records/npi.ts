import { invalid } from '@hearth/platform';
import { Type } from 'typebox';

export const Npi = Type.String({ pattern: '^[12]\\d{9}$', examples: ['1234567893'] });
export const TaxonomyCode = Type.String({ pattern: '^[0-9A-Z]{9}X$', examples: ['101YM0800X'] });

/** 45 CFR 162.406: the last digit is Luhn's, over the number with 80840 before it. */
export function checkNpi(npi: string | undefined): void {
  if (!npi) return;
  const digits = `80840${npi}`
    .split('')
    .reverse()
    .map((digit, place) => Number(digit) * (place % 2 === 1 ? 2 : 1));
  if (digits.reduce((sum, each) => sum + (each > 9 ? each - 9 : each), 0) % 10 !== 0)
    throw invalid([{ field: 'npi', problem: 'has the wrong check digit' }]);
}
