import { describe, expect, test } from 'vitest';
import { readFile } from '../inbound/intake.ts';

const ISA = 'ISA*00*          *00*          *ZZ*CANYON1        *ZZ*ALDER          *260310*0900*^*00501*000000007*0*P*:';
const set = (type, ...segments) => [`ST*${type}*0001`, ...segments, `SE*${segments.length + 2}*0001`];
const payment = set(
  '835',
  'BPR*I*86.5*C*ACH************20260310',
  'TRN*1*EFT1*1990000001',
  'N1*PR*CAÑON HEALTH',
  'CLP*CLM-000001*1*150.00*90*30*12*P-1',
  'CAS*CO*45*20',
  'NM1*QC*1*TESTERLY*ADA',
  'SVC*HC:90834*150*110',
  'CAS*PR*1*25**2*15',
  'LQ*HE*N130',
  'PLB*1999999984*20261231*WO:X1*5*L6*-1.5',
);
const enveloped = (...sets) => [
  ISA,
  'GS*HP*CANYON1*ALDER*20260310*0900*7*X*005010X221A1',
  ...sets.flat(),
  `GE*${sets.length}*7`,
  'IEA*1*000000007',
];
const text = (segments, end = '~') => segments.map((each) => each + end).join('');
const read = (content) => readFile(Buffer.from(content));
const whole = text(enveloped(payment));

const advice = {
  trace_number: 'EFT1',
  originator: '1990000001',
  payer_name: 'CAÑON HEALTH',
  payment_date: '2026-03-10',
  total_amount_cents: 8650,
  claims: [
    {
      claim_number: 'CLM-000001',
      status_code: '1',
      charged_cents: 15_000,
      paid_cents: 9000,
      payer_claim_number: 'P-1',
      adjustments: [
        { group: 'CO', reason: '45', amount_cents: 2000 },
        { group: 'PR', reason: '1', amount_cents: 2500 },
        { group: 'PR', reason: '2', amount_cents: 1500 },
      ],
      remark_codes: ['N130'],
    },
  ],
  provider_adjustments: [
    { reason: 'WO', amount_cents: 500 },
    { reason: 'L6', amount_cents: -150 },
  ],
};

const piped = whole.replaceAll('*', '|').replaceAll('~', '!').replaceAll(':', '>');

describe('an 835', () => {
  test.each(
    Object.entries({
      'on one line': whole,
      'with a line for each segment': text(enveloped(payment), '~\r\n'),
      'with line feeds for terminators': text(enveloped(payment), '\n'),
      'with carriage returns for terminators': text(enveloped(payment), '\r'),
      'wrapped at 80 columns': whole.replace(/.{80}/g, '$&\r\n'),
      'wrapped just before the first terminator': whole.replace(/.{105}/g, '$&\n'),
      'with other delimiters': piped,
      'with control characters for delimiters': whole
        .replaceAll('*', '\x1d')
        .replaceAll('~', '\x1c')
        .replaceAll(':', '\x1f'),
      'with another component separator than it declares': whole.replace('WO:', 'WO>'),
      'with a byte-order mark and padding': `\ufeff\r\n${whole}\r\n\x1a`,
      'in UTF-16': Buffer.from(`\ufeff${whole}`, 'utf16le'),
      'in big-endian UTF-16': Buffer.from(whole, 'utf16le').swap16(),
      'in Latin-1': Buffer.from(whole, 'latin1'),
      'with an ISA that has lost its padding': whole.replace(/ +\*/g, '*'),
      'without its envelope': text(payment),
      'without its envelope, a segment to a line': payment.join('\r\n'),
      'with only its group': text(enveloped(payment).slice(1, -1)),
    }),
  )('is the same %s', (_, content) => expect(read(content)).toEqual([{ type: '835', advice }]));

  test('may come with others, in one interchange or in several with their own delimiters', () =>
    expect(read(`${text(enveloped(payment, payment))}\n${piped}`)).toEqual(Array(3).fill({ type: '835', advice })));

  test.each([
    ['', 'Segment 1 is not the ISA, GS or ST with which X12 begins'],
    ['claim,paid\n1,2', 'Segment 1 is not the ISA, GS or ST with which X12 begins'],
    [whole.slice(0, whole.indexOf('PLB')), 'Segment 3 (ST) has no SE to end it, so the file may be cut short'],
    [whole.slice(0, whole.indexOf('GE*')), 'Segment 1 (ISA) has no IEA to end it, so the file may be cut short'],
    [whole.replace('CAS*CO*45*20~', ''), 'Segment 13 (SE) has the wrong count in SE01: the set has 11 segments'],
    [whole.replace('*90*30', '*9O*30'), 'Segment 7 (CLP) has no amount in CLP04: write it like 1234.50'],
    [whole.replace('*90*30', '*90.005*30'), 'Segment 7 (CLP) has no amount in CLP04: write it like 1234.50'],
    [whole.replace('*45*20', '*45'), 'Segment 8 (CAS) lacks CAS03'],
    [whole.replace('NM1*QC*1*', 'Ada '), 'Segment 9 does not begin with a segment id'],
    [whole.replace('TRN*1', 'REF*1'), 'Segment 3 (ST) begins an 835 that has no TRN segment'],
    [text(set('850', 'BEG*00')), 'Segment 1 (ST) begins a set that is not an 835, 271, 277 or 999'],
  ])('that is broken is refused by its segment, without quoting it: %#', (content, message) =>
    expect(() => read(content)).toThrow(`${message}. Nothing in the file was stored.`),
  );
});

test('a 271 gives coverage and benefits, or why there are none', () => {
  const answersOf = (...segments) =>
    read(text(set('271', 'BHT*0022*11*BATCH-000004', 'HL*3*2*22*0', ...segments)))[0].answers;
  expect(answersOf('DTP*346*D8*20260101', 'EB*1**30**GOLD', 'EB*B**98^MH***27*10*****Y', 'EB*A**MH*****.2')).toEqual([
    {
      references: ['BATCH-000004'],
      status: 'active_coverage',
      answer: {
        plan_name: 'GOLD',
        start: '2026-01-01',
        reject_codes: [],
        benefits: [
          { kind: 'copay', service_types: ['98', 'MH'], amount: 10, is_remaining: false, is_in_network: true },
          { kind: 'coinsurance', service_types: ['MH'], percent: 20, is_remaining: false },
        ],
      },
    },
  ]);
  const cases = [['EB*6**30', 'EB*1**35'], ['AAA*N**75*C'], ['AAA*Y**42*R']];
  expect(cases.map((segments) => answersOf(...segments)[0].status)).toEqual(['inactive', 'not_found', 'error']);
});

test('a 277 reports on batches and claims, and a 999 on a group', () => {
  const levels = [
    'HL*2*1*21*1',
    'TRN*2*BATCH-000001',
    'STC*A1:19*20260310*WQ',
    'HL*4*3*PT',
    'TRN*2*CLM-000001',
    'STC*A1:19',
    'STC*A7:562:85',
  ];
  const [status, receipt] = read(
    text([...set('277', ...levels, 'TRN*2*CLM-000002', 'STC*E0:0'), ...set('999', 'AK1*HC*12', 'IK3*NM1*8', 'AK9*R')]),
  );
  expect(
    status.reports.map(({ level, reference, verdict, code }) => `${level} ${reference} ${verdict} ${code}`),
  ).toEqual(['batch BATCH-000001 accepted A1:19', 'claim CLM-000001 rejected A7:562', 'claim CLM-000002 unknown E0:0']);
  expect(receipt.acknowledgment).toEqual({ reference: '12', isAccepted: false, segmentId: 'NM1' });
});
