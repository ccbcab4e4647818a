import type { Write } from '../../api/operations.ts';
import { schemaOf } from '../../api/schema.ts';
import { useSpecs } from '../../api/specs.ts';
import { Action } from '../action.tsx';
import { type Column, cellsOf } from '../columns.ts';
import { Panel } from '../page.tsx';
import { Loading } from '../states.tsx';
import { Facts } from '../value.tsx';
import { customFieldsOf, useModel } from './model.ts';
import { cellsNamed, relabelled } from './model-columns.ts';

interface Props<Row> {
  /** The operation that read the record. */
  readonly of: string;
  readonly record: Row;
  readonly facts: readonly Column<Row>[];
}

/** A record's facts and custom fields, in the organization's layout if it has one. */
export function RecordPanels<Row>({ of, record, facts }: Props<Row>) {
  const specs = useSpecs(of);
  const { model, isLoading } = useModel(schemaOf(record)?.['x-entity'], 'detail');
  if (isLoading) return <Loading />;
  const own = cellsOf(facts);
  const custom = customFieldsOf(model);
  const groups = Map.groupBy(custom, ({ field_group }) => field_group ?? 'More details');
  const sections = model?.sections ?? [...groups].map(([section_name, fields]) => ({ section_name, fields }));
  const states = model?.evaluate(record).states;
  const panels = [
    { title: '', cells: model?.sections ? [] : model ? relabelled(own, model) : own },
    ...sections.map(({ section_name, fields }) => ({
      title: section_name,
      cells: model ? cellsNamed(fields, own, model) : [],
    })),
  ]
    .map(({ title, cells }) => ({ title, cells: cells.filter(({ field }) => states?.get(field)?.isVisible ?? true) }))
    .filter(({ cells }) => cells.length > 0);

  const change = `${of.replace('GET', 'PATCH')}/custom-fields`;
  const isWrite = (name: string): name is Write => name in specs;
  return panels.map(({ title, cells }) => (
    <Panel
      key={title}
      title={title}
      actions={
        isWrite(change) &&
        record instanceof Object &&
        cells.some(({ field }) => custom.some(({ field_name }) => field_name === field)) && (
          <Action of={change} label="Edit fields" record={record} />
        )
      }
    >
      <Facts record={record} facts={cells} />
    </Panel>
  ));
}
