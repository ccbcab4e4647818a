import { ById, Choice, Page, paging, Shape } from '@hearth/contracts';
import { type Feature, inAmounts, pageOf, plainRows, wrongStatus } from '@hearth/platform';
import { Type } from 'typebox';
import { claim, referred, tiers } from '../claims/claim.ts';
import { claimEntity, claimOf } from '../claims/entity.ts';
import { command, query } from '../toolkit.ts';

export const collections: Feature = {
  routes: [
    query({
      path: '/collections',
      summary: 'List the claims in collections on which a patient still owes, oldest first',
      permission: 'pm.collections.read',
      auditsReads: true,
      query: Shape({ collections_tier: Type.Optional(Choice(tiers)), ...paging }),
      response: Page({ claims: Type.Array(claimEntity.Record) }),
      async handle({ query }, db) {
        const where = { collections_tier: query.collections_tier ?? { not: null }, patient_due_cents: { gt: 0 } };
        const page = pageOf(query);
        const rows = await db.claims.findMany({ where, orderBy: { claim_number: 'asc' }, ...page.window });
        return { claims: inAmounts(plainRows(rows)), ...page.counts(await db.claims.count({ where })) };
      },
    }),

    command({
      method: 'POST',
      path: '/claims/:id/change-tier',
      summary: 'Move a claim that is in collections to another tier. With none, it leaves collections',
      permission: 'pm.collections.update',
      params: ById,
      target: claim,
      body: Shape({ collections_tier: Type.Optional(Choice(tiers)) }),
      response: claimEntity.Record,
      async handle({ params, body: { collections_tier } }, work) {
        const state = await work.load(claim, params.id);
        if (!state.collections_tier) throw wrongStatus(state);
        const event = referred({ collections_tier, collectionsEntryId: collections_tier && state.collectionsEntryId });
        return claimOf(work, await work.append(claim, params.id, event));
      },
    }),
  ],
};
