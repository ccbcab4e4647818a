import { given, NOW, STREAM_ID, testId } from '@hearth/platform/testing';
import { expect, test } from 'vitest';
import { added, assign, assigned, bed, endHold, held, hold, liftHold, restore, takeOut } from './bed.ts';

const today = '2026-03-15';
const place = { residenceId: testId(2), facilityType: 'recovery_housing', label: 'A', openedOn: '2026-01-01' };
const free = (...events) => given(bed, added(place), ...events);
const stayOf = (n) => ({ episodeId: testId(20), residentId: testId(n), from: today });
const forSomeone = { id: testId(30), residentId: testId(7), until: '2026-03-17T12:00:00.000Z' };
const outage = { id: testId(31), from: today, reason: 'repair' };

test('a held bed goes to the person that it is held for, and to nobody else', () => {
  free(held(forSomeone))
    .when(assign, stayOf(8))
    .thenRefused('BED_HELD', { field: 'bed_id', held_until: forSomeone.until });
  free(held({ ...forSomeone, residentId: undefined }))
    .when(assign, stayOf(7))
    .thenRefused('BED_HELD');
  const about = {
    episode_id: testId(20),
    bed_id: STREAM_ID,
    residence_id: testId(2),
    facility_type: 'recovery_housing',
  };
  free(held(forSomeone))
    .when(assign, stayOf(7))
    .thenEvents(assigned({ ...about, assigned_at: NOW, occupied_from: today }));
});

test("an old hold's expiry leaves a newer hold alone, and only the waitlist ends an offer", () => {
  free(held(forSomeone)).when(endHold, testId(29)).thenEvents();
  free(held({ ...forSomeone, isOffer: true }))
    .when(liftHold)
    .thenRefused('BED_ON_OFFER');
});

test('a bed that is out of service takes nobody until it is back', () => {
  const out = free().when(takeOut, outage).andThen();
  out.when(assign, stayOf(7)).thenRefused('BED_OUT_OF_SERVICE');
  out.when(hold, { ...forSomeone, today }).thenRefused('BED_OUT_OF_SERVICE');
  expect(out.when(restore, today).andThen().when(assign, stayOf(7)).andThen().state.episodeId).toBe(testId(20));
});

test('a bed with someone in it can be neither held nor taken out', () => {
  const taken = free().when(assign, stayOf(7)).andThen();
  taken.when(hold, { ...forSomeone, today }).thenRefused('BED_OCCUPIED');
  taken.when(takeOut, outage).thenRefused('BED_OCCUPIED');
});
