import { given, STREAM_ID, testId } from '@hearth/platform/testing';
import { expect, test } from 'vitest';
import { campaign, complete, count, launched } from './campaign.ts';
import { donation, receive } from './donation.ts';

const today = '2026-03-15';
const roof = () =>
  given(campaign, launched({ name: 'Roof', fund_type: 'temporarily_restricted', start_date: '2026-01-01' }));
const gift = (more) => ({ donation_id: testId(2), amount: 5000, donation_date: today, today, ...more });

test("a gift takes its campaign's restriction, and cannot have another", () => {
  const { state } = roof();
  expect(
    given(donation)
      .when(receive, gift({ campaign: state }))
      .andThen().state.fund_type,
  ).toBe('temporarily_restricted');
  given(donation)
    .when(receive, gift({ campaign: state, fund_type: 'unrestricted' }))
    .thenRefused('RESTRICTION_MISMATCH');
});

test('a donor who restricts a gift says what for', () =>
  given(donation)
    .when(receive, gift({ fund_type: 'permanently_restricted' }))
    .thenRefused('RESTRICTION_NEEDS_PURPOSE'));

test('an anonymous donor is on the record, and not in the published part', () => {
  const [{ data, personal }] = receive(undefined, gift({ contact_id: testId(3), is_anonymous: true }));
  expect([data.contact_id, personal.details.contact_id]).toEqual([undefined, testId(3)]);
});

test('a completed campaign takes no more gifts', () =>
  roof()
    .when(complete, { date: today, today })
    .andThen()
    .when(count, { donationId: STREAM_ID, cents: 1 })
    .thenRefused('CAMPAIGN_COMPLETED'));
