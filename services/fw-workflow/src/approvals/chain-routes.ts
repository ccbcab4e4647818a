import { ById, Id, Page, paging, Shape, Version } from '@hearth/contracts';
import { checkSelector, found, invalid, type Member, pageOf, plain, type Work } from '@hearth/platform';
import { Type } from 'typebox';
import { problemsWithPeople } from '../people.ts';
import { Stored } from '../shapes.ts';
import { query, route, stateView } from '../toolkit.ts';
import {
  ChainDefinition,
  chain,
  chainSaved,
  chainStart,
  chainStartId,
  claimEvent,
  problemsWithChain,
  releaseEvent,
} from './chain.ts';

const { name, starts_on, steps } = ChainDefinition.properties;

const ChainResponse = Shape({
  chain_id: Id,
  organization_id: Id,
  name,
  starts_on: Type.Optional(Stored(starts_on)),
  steps: Stored(steps),
  is_active: Type.Boolean(),
  version: Version,
});

const rowOf = (definition: ChainDefinition, chain_id: string) => ({ chain_id, is_active: true, ...definition });

export const chainView = stateView('approval_chains', chain, ({ definition }, id) => [
  { starts_on: undefined, ...rowOf(definition, id) },
]);

const startOf = (definition: ChainDefinition | undefined) =>
  definition?.starts_on && definition.is_active !== false ? chainStartId(definition.starts_on.event) : undefined;

export async function saveChain(work: Work, member: Member, id: string, definition: ChainDefinition) {
  if (definition.starts_on) checkSelector('starts_on.event', definition.starts_on.event, member);
  const problems = problemsWithChain(definition);
  for (const [index, { approvers, escalate_to }] of definition.steps.entries()) {
    problems.push(...(await problemsWithPeople(work, `steps.${index}.approvers`, approvers)));
    if (escalate_to) problems.push(...(await problemsWithPeople(work, `steps.${index}.escalate_to`, escalate_to)));
  }
  if (problems.length > 0) throw invalid(problems);

  const [before, after] = [startOf((await work.find(chain, id))?.definition), startOf(definition)];
  if (before && before !== after) await work.execute(chainStart, before, releaseEvent, undefined);
  if (after && before !== after) await work.start(chainStart, after, claimEvent, id);
  const { version } = await work.append(chain, id, chainSaved({ definition, authorId: member.userId }));
  return { ...rowOf(definition, id), organization_id: work.organizationId, version };
}

export const chainRoutes = [
  route({
    method: 'POST',
    path: '/approval-chains',
    summary: 'Create a chain of approvers',
    permission: 'fw.approval_chains.create',
    body: ChainDefinition,
    status: 201,
    response: ChainResponse,
    handle: ({ body }, { transact, member }) => transact((work) => saveChain(work, member, work.newId(), body)),
  }),

  route({
    method: 'PUT',
    path: '/approval-chains/:id',
    summary: 'Replace a chain. Open requests keep the steps that they began with',
    permission: 'fw.approval_chains.update',
    params: ById,
    target: chain,
    body: ChainDefinition,
    response: ChainResponse,
    handle: ({ params, body }, { transact, member }) =>
      transact(async (work) => {
        await work.load(chain, params.id);
        return saveChain(work, member, params.id, body);
      }),
  }),

  query({
    path: '/approval-chains',
    summary: 'List approval chains',
    permission: 'fw.approval_chains.view',
    query: Shape(paging),
    response: Page({ approval_chains: Type.Array(ChainResponse) }),
    async handle({ query }, db) {
      const { window, counts } = pageOf(query);
      const rows = await db.approval_chains.findMany({ orderBy: [{ name: 'asc' }, { chain_id: 'asc' }], ...window });
      return { approval_chains: rows.map(plain), ...counts(await db.approval_chains.count()) };
    },
  }),

  query({
    path: '/approval-chains/:id',
    summary: 'Read an approval chain',
    permission: 'fw.approval_chains.view',
    params: ById,
    response: ChainResponse,
    handle: async ({ params }, db) =>
      plain(found(await db.approval_chains.findFirst({ where: { chain_id: params.id } }), 'APPROVAL_CHAIN_NOT_FOUND')),
  }),
];
