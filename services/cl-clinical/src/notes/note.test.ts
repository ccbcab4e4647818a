import { given, STREAM_ID, testId } from '@hearth/platform/testing';
import { expect, test } from 'vitest';
import { amend, cosign, discard, finalized, note, revise, sign, signed, write } from './note.ts';

const [chart_id, encounter_id, author, other] = [2, 3, 4, 5].map(testId);
const service = {
  service_date: '2026-03-14',
  begin_time: '23:30',
  end_time: '00:20',
  place_of_service: '11',
  is_telehealth: false,
};
const draft = {
  chart_id,
  encounter_id,
  provider_id: author,
  note_type: 'progress',
  ...service,
  narrative: 'Talked',
  diagnosis_codes: ['F41.1'],
};

const drafted = (change) =>
  given(note)
    .when(write, { ...draft, ...change })
    .andThen();
/** The events of `given` have no user, so the author is whoever is not named. */
const AUTHOR = undefined;

test.each([
  ['09:16', '90832'],
  ['09:37', '90832'],
  ['09:38', '90834'],
  ['09:52', '90834'],
  ['09:53', '90837'],
])('therapy from 09:00 to %s is proposed as %s', (end_time, code) =>
  expect(drafted({ begin_time: '09:00', end_time }).state.cpt_code).toBe(code),
);

test.each([
  [{ end_time: '23:45' }, 'NOTE_TIMES_INVALID'],
  [{ end_time: '23:30', cpt_code: '99212' }, 'NOTE_TIMES_INVALID'],
  [{ end_time: '23:00' }, 'NOTE_TIMES_INVALID'],
  [{ cpt_code: 'H0020' }, 'PROCEDURE_CODE_PROTECTED'],
  [{ modifiers: ['HF'] }, 'PROCEDURE_CODE_PROTECTED'],
  [{ place_of_service: '55' }, 'PROCEDURE_CODE_PROTECTED'],
])('a draft with %j is refused', (change, code) =>
  given(note)
    .when(write, { ...draft, ...change })
    .thenRefused(code),
);

test('signing publishes the service, past midnight too, and none of what was treated', () =>
  drafted()
    .when(sign, AUTHOR)
    .thenEvents(
      signed({}),
      finalized({
        ...service,
        note_id: STREAM_ID,
        encounter_id,
        patient_id: chart_id,
        provider_id: author,
        duration_minutes: 50,
        cpt_code: '90834',
        modifiers: [],
        is_group: false,
      }),
    ));

test('a code that the author chose outlasts a change of times', () =>
  expect(drafted({ cpt_code: '90791' }).when(revise, { by: AUTHOR, end_time: '01:00' }).andThen().state).toMatchObject({
    cpt_code: '90791',
    duration_minutes: 90,
  }));

test('only a signed note takes a cosignature or an addendum, and only a draft anything else', () => {
  drafted({ diagnosis_codes: [], cosigner_id: other }).when(sign, AUTHOR).thenRefused('NOTE_NEEDS_DIAGNOSIS');
  drafted({ cosigner_id: other }).when(cosign, other).thenRefused('NOTE_NOT_SIGNED');
  drafted().when(amend, { text: 'More' }).thenRefused('NOTE_NOT_SIGNED');
  drafted().when(discard, AUTHOR).andThen().when(sign, AUTHOR).thenRefused('NOTE_DISCARDED');
  const waiting = drafted({ cosigner_id: other }).when(sign, AUTHOR);
  waiting.thenEvents(signed({}));
  for (const decide of [sign, discard]) waiting.andThen().when(decide, AUTHOR).thenRefused('NOTE_SIGNED');
});

test('an addendum can protect a note, and none unprotects it', () => {
  const add = (so, text) => so.when(amend, { text }).andThen();
  expect(add(add(drafted().when(sign, AUTHOR).andThen(), 'Began naltrexone'), 'Fine').state.is_protected).toBe(true);
});
