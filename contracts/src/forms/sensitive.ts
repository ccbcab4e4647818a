// No area is 000, 666 or in the 900s, no group 00 and no serial 0000.
const SSN = /(?<![\d-])(?!000|666|9)\d{3}([-. ]?)(?!00)\d{2}\1(?!0000)\d{4}(?![\d-])/g;
const NAMES_SSN = /(?<![a-z])(ssn|social[ _]?security)/i;
const CARD = /(?<![\w-])(?:[2-6]\d{12,18}|[2-6]\d{3}([- ])(?:\d{4}\1\d{4}\1\d{4}|\d{6}\1\d{4,5}))(?![\w-])/g;

function passesLuhn(digits: string): boolean {
  const sum = Array.from(digits, Number)
    .reverse()
    .reduce((total, digit, place) => total + (place % 2 ? (digit * 2) % 9 || digit : digit), 0);
  return sum % 10 === 0;
}

/** Nine bare digits are as often another system's id, so they count only where the text or its label says what they are. */
export function looksSensitive(text: string, label = ''): boolean {
  const plain = text.normalize('NFKC').replace(/\p{Pd}/gu, '-');
  const isNamed = NAMES_SSN.test(`${label} ${plain}`);
  return (
    Array.from(plain.matchAll(SSN)).some(([, separator]) => separator || isNamed) ||
    Array.from(plain.matchAll(CARD)).some(([number]) => passesLuhn(number.replace(/\D/g, '')))
  );
}
