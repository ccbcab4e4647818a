import { expect, test } from 'vitest';
import { allowedRanges, mayCall } from './addresses.ts';

// Only the classifier sees these. Nothing is sent anywhere.

test.each([
  ...['8.8.8.8', '172.32.0.1', '2606:4700::1111', '::ffff:8.8.8.8'].map((address) => [address, true]),
  ...[
    ['127.0.0.1', '127.255.0.1', '0.0.0.0', '10.0.0.1', '172.16.0.1', '192.168.1.1', '169.254.0.1', '100.64.0.1'],
    ['198.18.0.1', '192.0.2.1', '224.0.0.1', '255.255.255.255', '2130706433', '0x7f.1', 'example.org'],
    [
      '::',
      '::1',
      '::7f00:1',
      'fe80::1',
      'fd00::1',
      'fec0::1',
      'ff02::1',
      '::ffff:127.0.0.1',
      '::ffff:a00:1',
      '64:ff9b::a00:1',
      '2002:a00:1::',
    ],
  ].flatMap((row) => row.map((address) => [address, false])),
])('%s may be called: %s', (address, expected) => expect(mayCall(address, [])).toBe(expected));

test('the operator can allow an address or a range, and no more', () => {
  const allowed = allowedRanges.read({ HEARTH_OUTBOUND_ALLOW: '10.1.0.0/16, fd00::1' });
  expect(
    ['10.1.2.3', '::ffff:10.1.2.3', '10.2.0.1', 'fd00::1', 'fd00::2'].map((each) => mayCall(each, allowed)),
  ).toEqual([true, true, false, true, false]);
  expect(() => allowedRanges.read({ HEARTH_OUTBOUND_ALLOW: 'intranet' })).toThrow('HEARTH_OUTBOUND_ALLOW must be');
});
