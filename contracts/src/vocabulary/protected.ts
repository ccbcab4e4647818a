// What 42 CFR Part 2 protects, as far as a code or a word can tell. Where they cannot, the author marks the entry.

const anyOf = (...patterns: string[]) => new RegExp(`\\b(${patterns.join('|')})`, 'i');

/** Naltrexone and methadone have other uses too. They are protected all the same. */
const MEDICINES = [
  'buprenorphine|suboxone|subutex|sublocade|zubsolv|brixadi|bunavail',
  'methadone|methadose|dolophine',
  'naltrexone|vivitrol|revia\\b',
  'acamprosate|campral|disulfiram|antabuse|lofexidine|lucemyra',
  'naloxone|narcan|nalmefene|varenicline|chantix|nicotine',
];

const SUBSTANCES = 'substance|alcohol|drug|opioid|opiate|stimulant|cannabis|marijuana|sedative|tobacco';

const medicine = anyOf(...MEDICINES);

const substanceUse = anyOf(
  ...MEDICINES,
  'F1\\d\\b',
  `(poly)?(${SUBSTANCES})s?[\\s-]+(use|abuse|misuse|dependence|withdrawal|intoxication|screen|test)`,
  'heroin\\b|fentanyl|cocaine|methamphetamine|alcoholi|addict|detox|overdos|sober|sobriety|toxicolog',
  '(ASAM|SUD|OUD|AUD|MOUD|UDS)\\b',
);

const analyte = anyOf(
  SUBSTANCES,
  'ethanol|ethyl glucuronide|amphetamine|barbiturate|benzodiazepine|cannabinoid|oxycodone|phencyclidine',
);

/** Common tests for drugs and alcohol. */
const TOXICOLOGY_LOINC = new Set([
  '3349-8',
  '3377-9',
  '3390-2',
  '3397-7',
  '3414-0',
  '3773-9',
  '3879-4',
  '5643-2',
  '5645-7',
  '12286-1',
  '18282-4',
  '19659-2',
]);

const textsIn = (value: unknown): string[] =>
  typeof value === 'string' ? [value] : value instanceof Object ? Object.values(value).flatMap(textsIn) : [];

/** Looks at every text and code in these values, at any depth. */
export const tellsOfSubstanceUse = (...values: unknown[]) => textsIn(values).some((text) => substanceUse.test(text));

/** For a drug's name, where fentanyl is a painkiller. */
export const isSubstanceUseMedicine = (name: string) => medicine.test(name);

export const isToxicology = (loincCode: string, name: string) =>
  TOXICOLOGY_LOINC.has(loincCode) || analyte.test(name) || tellsOfSubstanceUse(name);

/** Services for alcohol and drugs alone. H0004, H0018 and H0019 are for behavioral health of any kind. */
export const isSubstanceUseService = (code: string) =>
  /^(H000[135-9]|H001[0-6]|H002[0-26-9]|H004[7-9]|H0050|H203[4-6]|T100[67]|T1012|9940[6-9]|G039[67]|G044[23]|G20(6[7-9]|7\d|8[06-8]))$/.test(
    code,
  );
