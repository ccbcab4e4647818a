import { Shape } from '@hearth/contracts';
import type { Member, Work } from '@hearth/platform';
import { type Static, type TSchema, Type } from 'typebox';
import { ChainDefinition, chain } from '../approvals/chain.ts';
import { decisionTables, Table } from '../decisions/table.ts';
import { Form, forms } from '../forms/form.ts';
import { need } from '../workflows/check-trigger.ts';
import { tableFor } from '../workflows/evaluate.ts';
import { formIdOf, Workflow, workflows } from '../workflows/workflow.ts';

/** It was an id where the package was made. Here it only ties the parts together. */
export const SourceId = Type.String({ pattern: '^[0-9a-f-]{36}$' });

const Item = <Definition extends TSchema>(definition: Definition) => Shape({ id: SourceId, definition });
const Items = <Definition extends TSchema>(definition: Definition) =>
  Type.Optional(Type.Array(Item(definition), { maxItems: 50 }));

/** A workflow and what it uses. It never holds a credential. */
export const Package = Shape({
  format_version: Type.Integer({ minimum: 1, maximum: 1 }),
  workflow: Item(Workflow),
  forms: Items(Form),
  decision_tables: Items(Table),
  approval_chains: Items(ChainDefinition),
});
export type Package = Static<typeof Package>;

const unique = (ids: readonly (string | undefined)[]) => [...new Set(ids.filter((id) => id !== undefined))];

export async function pack(work: Work, member: Member, id: string, isBundle: boolean): Promise<Package> {
  const { definition } = await work.load(workflows.head, id);
  if (!isBundle) return { format_version: 1, workflow: { id, definition } };
  const { trigger, steps } = definition;
  const deciding = steps.filter((step) => step.type === 'decision');
  const gather = <Definition>(
    permission: string,
    ids: readonly (string | undefined)[],
    read: (each: string) => Promise<{ definition: Definition }>,
  ) =>
    Promise.all(
      unique(ids).map(async (each) => {
        need(member, permission, 'bundle');
        return { id: each, definition: (await read(each)).definition };
      }),
    );
  // A table's versions do not travel, so a package has one of each table: the one that its first step uses.
  const tableOf = (tableId: string) => {
    const step = deciding.find(({ table_id }) => table_id === tableId);
    return step ? tableFor(work, step) : work.load(decisionTables.head, tableId);
  };
  const chains = await gather(
    'fw.approval_chains.view',
    steps.map((step) => (step.type === 'approval' ? step.chain_id : undefined)),
    (each) => work.load(chain, each),
  );
  return {
    format_version: 1,
    workflow: {
      id,
      definition: {
        ...definition,
        steps: steps.map((step) => (step.type === 'decision' ? { ...step, table_version: undefined } : step)),
      },
    },
    forms: await gather('fw.forms.view', [formIdOf(trigger)], (each) => work.load(forms.head, each)),
    decision_tables: await gather(
      'fw.decision_tables.view',
      deciding.map(({ table_id }) => table_id),
      tableOf,
    ),
    approval_chains: chains.map((each) => ({ ...each, definition: { ...each.definition, starts_on: undefined } })),
  };
}
