import {
  type ConsentGap,
  consentGaps,
  gapIn,
  type IntendedDisclosure,
  type ProtectedCategory,
} from '@hearth/contracts';
import { type Member, todayAt, type Work } from '@hearth/platform';
import { type Chart, chartOf } from '../charts/chart.ts';
import { type Attempt, consent, disclosed, emergency, isOpenAt, withheld, withholding } from './consent.ts';

// Everything protected that leaves this service goes through `disclose`. It reads streams and never a view or a cache,
// so a revocation holds from its commit, and if anything fails, the request fails with it.

export type Disclosure = IntendedDisclosure & Pick<Attempt, 'channel'>;

type Verdict =
  | { readonly isAllowed: true; readonly basis: 'consent' | 'emergency'; readonly basisId: string }
  | { readonly isAllowed: false; readonly gap: ConsentGap };

/** An API key or a workflow can pass on what it reads, so it is no part of the care team. */
export const recipientOf = ({ session, userId }: Member) =>
  ({ recipient_type: session ? 'care_team' : 'application', recipient_id: userId }) as const;

export const readingBy = (member: Member, category: ProtectedCategory): Disclosure => ({
  ...recipientOf(member),
  purposes: ['treatment'],
  categories: [category],
  channel: 'chart',
});

async function emergencyFor(work: Work, chart: Chart, intended: Disclosure): Promise<string | undefined> {
  const { recipient_type, recipient_id = '', purposes, channel } = intended;
  const isAtTheBedside = recipient_type === 'care_team' && purposes.join() === 'treatment' && channel !== 'fhir';
  const id = isAtTheBedside ? chart.emergencyIds[recipient_id] : undefined;
  return id && isOpenAt(await work.load(emergency, id), work.now) ? id : undefined;
}

/** Decides, and records nothing. */
export async function verdictOn(work: Work, chart: Chart, intended: Disclosure): Promise<Verdict> {
  const today = await todayAt(work, undefined);
  const consents = await Promise.all(chart.consentIds.map((id) => work.load(consent, id)));
  const gaps = consents.map((each) => gapIn(each, intended, today));
  const allowing = consents[gaps.indexOf(undefined)];
  if (allowing) return { isAllowed: true, basis: 'consent', basisId: allowing.consent_id };
  const emergencyId = await emergencyFor(work, chart, intended);
  if (emergencyId) return { isAllowed: true, basis: 'emergency', basisId: emergencyId };
  // The reason is that of the consent which came nearest.
  return { isAllowed: false, gap: consentGaps.findLast((gap) => gaps.includes(gap)) ?? 'no_consent' };
}

/** Decides, and logs the outcome in the same unit. */
export async function disclose(
  work: Work,
  chartId: string,
  intended: Disclosure,
): Promise<Verdict & { logId?: string }> {
  const chart = await chartOf(work, chartId);
  const verdict = await verdictOn(work, chart, intended);
  const { categories, ...rest } = intended;
  const attempt = { chart_id: chart.chart_id, ...rest };
  const event = disclosed(attempt, { subjectId: chart.chart_id, details: { categories } });
  const { eventIds } = !verdict.isAllowed
    ? await work.append(withholding, work.newId(), withheld({ ...attempt, categories, denial_reason: verdict.gap }))
    : verdict.basis === 'consent'
      ? await work.append(consent, verdict.basisId, event)
      : await work.append(emergency, verdict.basisId, event);
  return { ...verdict, logId: eventIds[0] };
}
