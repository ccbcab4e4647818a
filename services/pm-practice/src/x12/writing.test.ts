import { X12Parser } from 'node-x12';
import { expect, test } from 'vitest';
import { write837 } from './write-837.ts';
import { write270, write276 } from './write-inquiries.ts';
import { interchange } from './writing.ts';

const address = { line1: '12 Agave*Court~', city: 'Juniper', state: 'AZ', postal_code: '85004-1234' };
const parties = {
  practice: { name: 'Alder: Care', npi: '1999999984', tax_id: '12-3456789', phone: '+1 602-555-0100', address },
  payer: { name: 'Canyon', kind: 'medicaid', payer_identifier: 'C1' },
  senderId: 'ALDER',
  receiver: { name: 'Relay', id: 'RELAY' },
};
const line = {
  line_number: 1,
  service_date: '2026-03-02',
  procedure_code: 'H0018',
  modifiers: [],
  units: 1,
  amount_cents: 30_050,
};
const claim = {
  claim_number: 'CLM-000001',
  total_cents: 30_050,
  place_of_service: '56',
  lines: [{ ...line, revenue_code: '1001', authorization_number: 'PA-1' }],
  diagnosis_codes: ['F33.2', 'F41.1'],
  patient: { first_name: 'Zoë', last_name: 'O’Núñez', date_of_birth: '2010-01-02', address },
  member_id: 'M1',
  provider: { first_name: 'Io', last_name: 'Marsh', npi: '1234567893' },
};
const child = { ...claim, subscriber: { first_name: 'Al', last_name: 'Roe', relationship: 'child' } };

/** Another parser, in its strict mode, checks the envelope, the control numbers and the counts. */
function written(type, body) {
  const envelope = {
    type,
    control: 12,
    reference: 'BATCH-000012',
    senderId: 'ALDER',
    receiverId: 'RELAY',
    at: '2026-03-10T09:05:00.000Z',
  };
  const text = interchange(envelope, body);
  expect(new X12Parser(true).parse(text).functionalGroups[0].transactions).toHaveLength(1);
  return text.split('~\n').slice(0, -1);
}

const home = ['N3*12 AGAVE COURT', 'N4*JUNIPER*AZ*850041234'];

test('an 837P names a dependent under their subscriber, and no typed text can break a segment', () =>
  expect(written('837p', write837('837p', parties, [child]))).toEqual([
    'ISA*00*          *00*          *ZZ*ALDER          *ZZ*RELAY          *260310*0905*^*00501*000000012*0*P*:',
    'GS*HC*ALDER*RELAY*20260310*0905*12*X*005010X222A1',
    'ST*837*0001*005010X222A1',
    'BHT*0019*00*BATCH-000012*20260310*0905*CH',
    'NM1*41*2*ALDER CARE*****46*ALDER',
    'PER*IC*BILLING OFFICE*TE*6025550100',
    'NM1*40*2*RELAY*****46*RELAY',
    'HL*1**20*1',
    'NM1*85*2*ALDER CARE*****XX*1999999984',
    ...home,
    'REF*EI*123456789',
    'HL*2*1*22*1',
    'SBR*P********MC',
    'NM1*IL*1*ROE*AL****MI*M1',
    'NM1*PR*2*CANYON*****PI*C1',
    'HL*3*2*23*0',
    'PAT*19',
    "NM1*QC*1*O'NUNEZ*ZOE",
    ...home,
    'DMG*D8*20100102*U',
    'CLM*CLM-000001*300.5***56:B:1*Y*A*Y*Y',
    'REF*G1*PA-1',
    'HI*ABK:F332*ABF:F411',
    'NM1*82*1*MARSH*IO****XX*1234567893',
    'LX*1',
    'SV1*HC:H0018*300.5*UN*1***1:2',
    'DTP*472*D8*20260302',
    'SE*28*0001',
    'GE*1*12',
    'IEA*1*000000012',
  ]));

test('an 837I has the stay, its diagnoses and a revenue code for each day', () => {
  const stay = { admission_date: '2026-03-01', is_urgent: true, has_ended: false };
  expect(written('837i', write837('837i', parties, [{ ...claim, stay, replaces: 'P-1' }])).slice(12, -3)).toEqual([
    'HL*2*1*22*0',
    'SBR*P*18*******MC',
    "NM1*IL*1*O'NUNEZ*ZOE****MI*M1",
    ...home,
    'DMG*D8*20100102*U',
    'NM1*PR*2*CANYON*****PI*C1',
    'CLM*CLM-000001*300.5***86:A:7**A*Y*Y',
    'DTP*434*RD8*20260302-20260302',
    'DTP*435*D8*20260301',
    'CL1*2*9*30',
    'REF*G1*PA-1',
    'REF*F8*P-1',
    'HI*ABK:F332',
    'HI*ABJ:F332',
    'HI*ABF:F411',
    'NM1*71*1*MARSH*IO****XX*1234567893',
    'LX*1',
    'SV2*1001*HC:H0018*300.5*DA*1',
    'DTP*472*D8*20260302',
  ]);
});

test('a 270 and a 276 ask about the dependent, and say nothing of their care', () => {
  expect(written('270', write270(parties, child, 'BATCH-000012', '2026-03-02')).slice(8, -3)).toEqual([
    'HL*3*2*22*1',
    'NM1*IL*1*ROE*AL****MI*M1',
    'HL*4*3*23*0',
    'TRN*1*BATCH-000012*1123456789',
    "NM1*03*1*O'NUNEZ*ZOE",
    'DMG*D8*20100102',
    'DTP*291*D8*20260302',
    'EQ*30',
  ]);
  expect(written('276', write276(parties, child)).slice(12, -3)).toEqual([
    'HL*5*4*23',
    'DMG*D8*20100102',
    "NM1*QC*1*O'NUNEZ*ZOE",
    'TRN*1*CLM-000001',
    'REF*EJ*CLM-000001',
    'AMT*T3*300.5',
    'DTP*472*RD8*20260302-20260302',
  ]);
});
