import { ceSuppressionCreated, type Suppression } from '@hearth/contracts';
import type { Work } from '@hearth/platform';
import type { Contact } from '../contacts/contact.ts';
import { job, react } from '../toolkit.ts';
import { cover, isSuppressed, suppression } from './suppression.ts';

/**
 * Tells pf-foundation, which sends every core's mail, how each of a suppression's addresses stands now. Two of these
 * may overtake one another, so each looks again after telling, and goes on until what it last said is true.
 */
export const shareSuppression = job<{ id: string }>('share_suppression', async ({ id }, { inspect, read, api }) => {
  const { emails, channels } = await inspect(({ load }) => load(suppression, id));
  if (!channels.includes('email')) return;
  const foundation = await api();
  for (const address of emails) {
    const standing = () => read((db) => isSuppressed(db, 'email', { email: address }));
    for (let told: boolean | undefined, truth = await standing(); told !== truth; truth = await standing()) {
      const change: Suppression = { address, is_suppressed: truth };
      await foundation.call('PUT', '/pf/service/suppressions', change);
      told = truth;
    }
  }
});

export const shareWhenCreated = react(ceSuppressionCreated, async ({ payload }, { schedule }) =>
  schedule(shareSuppression, { id: payload.suppression_id }),
);

/** A suppression follows its contact to a new address. */
export async function followContact(work: Work, person: Contact): Promise<void> {
  for (const id of person.suppressionIds) {
    const { events } = await work.execute(suppression, id, cover, person);
    if (events.length > 0) work.schedule(shareSuppression, { id });
  }
}
