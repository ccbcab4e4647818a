import { Fault } from '@hearth/platform';
import type { Dependencies } from './manifest.ts';

export interface Ordered {
  readonly entity: string;
  readonly needs: string[];
  /** Without any that would close a cycle. */
  readonly prefers: string[];
}

/** Each entity after those that it depends on, and otherwise as listed. A cycle of hard dependencies is an error. */
export function inOrder(entities: Readonly<Record<string, Dependencies>>): Ordered[] {
  const nodes = new Map(
    Object.keys(entities).map((entity): [string, Ordered] => [entity, { entity, needs: [], prefers: [] }]),
  );
  const before = (entity: string) => [...(nodes.get(entity)?.needs ?? []), ...(nodes.get(entity)?.prefers ?? [])];

  function pathBetween(from: string, to: string, seen = new Set<string>()): string[] | undefined {
    if (from === to) return [to];
    if (seen.has(from)) return undefined;
    seen.add(from);
    const rest = before(from)
      .values()
      .map((next) => pathBetween(next, to, seen))
      .find(Boolean);
    return rest && [from, ...rest];
  }

  for (const kind of ['needs', 'prefers'] as const) {
    for (const node of nodes.values()) {
      for (const other of entities[node.entity]?.[kind] ?? []) {
        if (!nodes.has(other)) throw new Fault(`${node.entity} depends on ${other}, which the manifest does not have`);
        const cycle = pathBetween(other, node.entity);
        if (cycle && kind === 'needs')
          throw new Fault(`These entities need each other: ${[node.entity, ...cycle].join(' → ')}`);
        if (!cycle) node[kind].push(other);
      }
    }
  }

  const ordered = new Set<Ordered>();
  function place(node: Ordered | undefined): void {
    if (!node || ordered.has(node)) return;
    for (const other of before(node.entity)) place(nodes.get(other));
    ordered.add(node);
  }
  nodes.forEach(place);
  return [...ordered];
}
