import { Refusal, type Work } from '@hearth/platform';
import { chain } from '../approvals/chain.ts';
import { saveChain } from '../approvals/chain-routes.ts';
import { saveTable } from '../decisions/index.ts';
import { saveForm } from '../forms/form-routes.ts';
import type { Db } from '../toolkit.ts';
import { need } from '../workflows/check-trigger.ts';
import { type Author, saveWorkflow } from '../workflows/saving.ts';
import type { Package } from './package.ts';

export const resolutions = ['rename', 'skip', 'overwrite'] as const;

export interface Choices {
  /** By the id that a thing has in the package. */
  readonly resolution?: Readonly<Record<string, (typeof resolutions)[number] | undefined>>;
  /** For what a package only refers to, such as a user or a connection: the id to use here instead. */
  readonly replacements?: Readonly<Record<string, string>>;
}

export interface Imported {
  readonly kind: string;
  readonly source_id: string;
  readonly name: string;
  /** `conflict` is a name that is taken, with no resolution given. */
  readonly action: 'create' | 'conflict' | (typeof resolutions)[number];
  readonly target_id: string;
  readonly problem?: string;
}

const idNamed = (work: Work<Db>, kind: string, name: string) =>
  work.query(`${kind} named ${name}`, async (db) =>
    kind === 'approval_chain'
      ? (await db.approval_chains.findFirst({ where: { name }, orderBy: { chain_id: 'asc' } }))?.chain_id
      : (await db.definitions.findFirst({ where: { kind, name }, orderBy: { definition_id: 'asc' } }))?.definition_id,
  );

async function freeName(work: Work<Db>, kind: string, name: string): Promise<string> {
  for (let number = 2; ; number++) {
    const candidate = `${name.slice(0, 190).toWellFormed()} (${number})`;
    if (!(await idNamed(work, kind, candidate))) return candidate;
  }
}

/** Saves each part just as its own route would. The caller throws the unit away if any part has a problem. */
export async function unpack(
  work: Work<Db>,
  author: Author,
  given: Package,
  { resolution = {}, replacements = {} }: Choices,
) {
  const { member } = author;
  const ids = new Map(Object.entries(replacements));
  const items: Imported[] = [];

  async function place<Definition extends { name: string }>(
    kind: string,
    { id: source_id, definition }: { id: string; definition: Definition },
    save: (id: string, definition: Definition) => Promise<unknown>,
  ): Promise<void> {
    const existing = await idNamed(work, kind, definition.name);
    const action = existing ? (resolution[source_id] ?? 'conflict') : 'create';
    const target_id = existing && (action === 'skip' || action === 'overwrite') ? existing : work.newId();
    const name = action === 'rename' ? await freeName(work, kind, definition.name) : definition.name;
    const item = { kind, source_id, name, action, target_id } as const;
    ids.set(source_id, target_id);
    try {
      if (action !== 'skip') {
        need(member, `fw.${kind}s.${action === 'overwrite' ? 'update' : 'create'}`, 'package');
        const text = JSON.stringify({ ...definition, name }, (_, value) => ids.get(value) ?? value);
        await save(target_id, JSON.parse(text));
      }
      items.push(item);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      items.push({ ...item, problem: error.message });
    }
  }

  for (const each of given.forms ?? [])
    await place('form', each, (id, form) => saveForm(work, id, form, member.userId));
  for (const each of given.decision_tables ?? [])
    await place('decision_table', each, (id, table) => saveTable(work, id, table, member.userId));
  for (const each of given.approval_chains ?? []) {
    // Which event starts a chain is this organization's affair.
    await place('approval_chain', each, async (id, definition) =>
      saveChain(work, member, id, { ...definition, starts_on: (await work.find(chain, id))?.definition.starts_on }),
    );
  }
  await place('workflow', given.workflow, (id, workflow) => saveWorkflow(work, author, id, workflow));
  return items;
}
