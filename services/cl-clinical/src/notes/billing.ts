import {
  ById,
  DiagnosisDisclosure,
  DiagnosisRequest,
  isSubstanceUseDiagnosis,
  PART_2_NOTICE,
  SignedService,
} from '@hearth/contracts';
import { refuse, type Work } from '@hearth/platform';
import { type Chart, chartOf, idsOf } from '../charts/chart.ts';
import { disclose } from '../consents/check.ts';
import { type Db, serviceRoute } from '../toolkit.ts';
import { note } from './note.ts';

/** A professional claim has room for twelve. */
const MAX_CODES = 12;

async function signedNote({ load }: Work, id: string) {
  const state = await load(note, id);
  if (state.status !== 'signed') throw refuse('NOTE_NOT_FOUND');
  return state;
}

async function activeProblems(work: Work<Db>, chart: Chart) {
  const rows = await work.query(`problems of ${chart.chart_id}`, (db) =>
    db.problems.findMany({
      where: { chart_id: { in: idsOf(chart) }, status: 'active' },
      orderBy: [{ recorded_at: 'asc' }, { problem_id: 'asc' }],
      take: MAX_CODES,
    }),
  );
  return rows.flatMap(({ icd10_code: code, is_protected }) => (code ? [{ code, isProtected: is_protected }] : []));
}

export const billingRoutes = [
  serviceRoute({
    method: 'GET',
    path: '/service/notes/:id',
    summary: 'Who gave the service of a signed note, when and where',
    callers: ['pm'],
    params: ById,
    response: SignedService,
    handle: ({ params }, { inspect }) =>
      inspect(async (work) => {
        const state = await signedNote(work, params.id);
        return { ...state, patient_id: state.chart_id };
      }),
  }),

  serviceRoute({
    method: 'POST',
    path: '/service/diagnosis-disclosures',
    summary: 'The diagnoses for a claim, if the payer may be told',
    callers: ['pm'],
    body: DiagnosisRequest,
    response: DiagnosisDisclosure,
    handle: ({ body: { patient_id, payer_id, note_ids = [] } }, { log }) =>
      log(async (work) => {
        const chart = await chartOf(work, patient_id);
        const written = await Promise.all(note_ids.map((id) => signedNote(work, id)));
        if (written.some(({ chart_id }) => !idsOf(chart).includes(chart_id))) throw refuse('NOTE_NOT_FOUND');
        const treated = written
          .flatMap(({ diagnosis_codes }) => diagnosis_codes)
          .map((code) => ({ code, isProtected: isSubstanceUseDiagnosis(code) }));
        const all = treated.length > 0 ? treated : await activeProblems(work, chart);
        const codesOf = (some: typeof all) => [...new Set(some.map(({ code }) => code))].slice(0, MAX_CODES);
        if (!all.some(({ isProtected }) => isProtected)) return { allowed: true, diagnosis_codes: codesOf(all) };

        const verdict = await disclose(work, patient_id, {
          recipient_type: 'payer',
          recipient_id: payer_id,
          purposes: ['payment'],
          categories: ['diagnoses'],
          channel: 'claim',
        });
        if (verdict.isAllowed)
          return { allowed: true, diagnosis_codes: codesOf(all), disclosure_id: verdict.logId, notice: PART_2_NOTICE };
        // A note's diagnoses are what was treated, and a claim without one of them would be untrue.
        const rest = treated.length > 0 ? [] : codesOf(all.filter(({ isProtected }) => !isProtected));
        return { allowed: rest.length > 0, diagnosis_codes: rest };
      }),
  }),
];
