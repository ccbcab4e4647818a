import '@xyflow/react/dist/base.css';
import '../operations/flow.css';
import './graph.css';
import { Graph, layout } from '@dagrejs/dagre';
import { Group, Progress, Text } from '@mantine/core';
import { useElementSize } from '@mantine/hooks';
import { type Edge, Handle, MarkerType, type Node, type NodeProps, Position, ReactFlow } from '@xyflow/react';
import { READ_ONLY, sized } from '../../blocks/flow-props.ts';
import { formatNumber, humanize, type Output, Panel, Status } from '../../blocks/index.ts';

type Full = Output<'GET /sync/runs/{id}'>['entities'][number];
type Entity = Pick<Full, 'entity' | 'needs' | 'prefers'> & Partial<Full>;
type Box = Node<{ entity: Entity }>;

const SIZE = { width: 210, height: 76 };

const doneCount = (each: Entity) =>
  [each.created_count, each.updated_count, each.unchanged_count, each.rejected_count].reduce<number>(
    (sum, count = 0) => sum + count,
    0,
  );

function BoxNode({ data: { entity } }: NodeProps<Box>) {
  const { status, total_count, rejected_count = 0 } = entity;
  const done = doneCount(entity);
  const share = status === 'completed' ? 1 : Math.min(1, done / (total_count || Infinity));
  return (
    <>
      <Handle type="target" position={Position.Left} isConnectable={false} />
      <Group justify="space-between" wrap="nowrap">
        <strong>{humanize(entity.entity)}</strong>
        {status && <Status value={status} />}
      </Group>
      {status && (
        <>
          <Progress
            size="xs"
            value={100 * share}
            color={status === 'failed' ? 'red' : undefined}
            aria-label={`${humanize(entity.entity)} done`}
          />
          <Group justify="space-between" wrap="nowrap">
            <span className="muted">
              {formatNumber(done)}
              {total_count === undefined ? ' read' : ` of ${formatNumber(total_count)}`}
            </span>
            {rejected_count > 0 && <span style={{ color: 'var(--bad)' }}>{formatNumber(rejected_count)} rejected</span>}
          </Group>
        </>
      )}
      <Handle type="source" position={Position.Right} isConnectable={false} />
    </>
  );
}

const nodeTypes = { box: BoxNode };

/** An adapter's entities from left to right, in the order in which they are synced, with a run's progress if it has any. */
export function EntityGraph({ entities, title }: { entities: readonly Entity[]; title: string }) {
  const { ref, width } = useElementSize();
  const edge = (source: string, target: string, isHard: boolean): Edge => ({
    id: `${source}>${target}`,
    source,
    target,
    markerEnd: { type: MarkerType.ArrowClosed },
    style: { stroke: 'var(--muted)', strokeDasharray: isHard ? undefined : '4 4' },
  });
  const edges = entities.flatMap(({ entity, needs, prefers }) => [
    ...needs.map((other) => edge(other, entity, true)),
    ...prefers.map((other) => edge(other, entity, false)),
  ]);
  const graph = new Graph().setGraph({ rankdir: 'LR', nodesep: 16, ranksep: 70 });
  for (const { entity } of entities) graph.setNode(entity, { ...SIZE });
  for (const { source, target } of edges) graph.setEdge(source, target, {});
  layout(graph);
  const nodes = entities.map((entity): Box => {
    const { x = 0, y = 0 } = graph.node(entity.entity);
    return { id: entity.entity, type: 'box', ...sized(SIZE), position: { x, y }, data: { entity } };
  });

  return (
    <Panel title={title}>
      <div
        ref={ref}
        className="flow entity-graph"
        role="group"
        aria-label="Entities and what they depend on"
        style={{ height: 310 }}
      >
        <ReactFlow
          key={width}
          nodes={nodes}
          edges={edges}
          nodeTypes={nodeTypes}
          fitView
          fitViewOptions={{ maxZoom: 1 }}
          minZoom={0.3}
          {...READ_ONLY}
        />
      </div>
      <Text size="xs" c="dimmed">
        A solid arrow leads to what cannot do without. A dashed one leads to what is better synced afterwards.
      </Text>
    </Panel>
  );
}
