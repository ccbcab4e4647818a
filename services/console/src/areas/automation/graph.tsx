import '@xyflow/react/dist/base.css';
import './automation.css';
import dagre from '@dagrejs/dagre';
import { useElementSize } from '@mantine/hooks';
import { type Edge, Handle, MarkerType, type Node, type NodeProps, Position, ReactFlow } from '@xyflow/react';
import { sized } from '../../blocks/flow-props.ts';
import type { Tone } from '../../blocks/index.ts';
import { describeTrigger, nameOfStep, stepLabels, type Workflow } from './definitions.ts';
import { outcomesOf, TRIGGER, undoneBy, wired } from './wiring.ts';

export interface Mark {
  readonly note: string;
  readonly tone?: Tone;
}

type Box = Node<Mark & { label: string; kind: string; isChosen: boolean } & Record<string, unknown>>;

const BoxNode = ({ data: { label, note, tone, kind, isChosen }, isConnectable }: NodeProps<Box>) => (
  <>
    {kind !== 'trigger' && <Handle type="target" position={Position.Top} isConnectable={isConnectable} />}
    <button type="button" className="graph-step" data-kind={kind} data-tone={tone} aria-pressed={isChosen}>
      <b>{label}</b>
      <small>{note}</small>
    </button>
    <Handle type="source" position={Position.Bottom} isConnectable={isConnectable} />
  </>
);

const nodeTypes = { box: BoxNode };
const SIZE = { width: 190, height: 52 };
const MARGIN = 24;

interface Props {
  readonly workflow: Workflow;
  /** What to say under a step's name, in place of its kind. */
  readonly markOf?: (id: string) => Mark | undefined;
  readonly isTaken?: (source: string, outcome: string) => boolean;
  readonly chosen?: string;
  readonly onChoose?: (id: string) => void;
  readonly onConnect?: (source: string, target: string) => void;
}

function linksOf({ steps }: Workflow) {
  const all = wired(steps);
  return all.flatMap((step) => {
    const undone = undoneBy(step);
    if (undone) return [{ source: undone, target: step.id, on: 'undo' }];
    const links = (step.after ?? []).flatMap(({ step: source, on }) =>
      all
        .filter(({ id }) => id === source)
        .map((from) => ({ source, target: step.id, on: on ?? outcomesOf(from)[0] ?? 'done' })),
    );
    return links.length > 0 ? links : [{ source: TRIGGER, target: step.id, on: 'done' }];
  });
}

/** A workflow from top to bottom. It lays itself out, so there are no positions to keep. */
export function Graph({ workflow, markOf, isTaken, chosen, onChoose, onConnect }: Props) {
  const { ref, width: room } = useElementSize();
  const boxes = [
    { id: TRIGGER, kind: 'trigger', label: describeTrigger(workflow), note: 'Trigger' },
    ...workflow.steps.map((step) => ({
      id: step.id,
      kind: undoneBy(step) ? 'undo' : 'step',
      label: nameOfStep(step),
      note: step.name ? stepLabels[step.type] : step.id,
    })),
  ];
  const links = linksOf(workflow);
  const layout = new dagre.graphlib.Graph().setGraph({
    nodesep: 32,
    edgesep: 32,
    ranksep: 48,
    marginx: MARGIN,
    marginy: MARGIN,
  });
  for (const { id } of boxes) layout.setNode(id, { ...SIZE });
  for (const { source, target } of links) layout.setEdge(source, target, { width: SIZE.width / 2 });
  dagre.layout(layout);
  const { width = 1, height = 1 } = layout.graph();
  const zoom = room > 0 ? Math.max(0.5, Math.min(1, room / width)) : 1;

  const nodes = boxes.map(({ id, ...box }): Box => {
    const { x = 0, y = 0 } = layout.node(id);
    const data = { ...box, ...markOf?.(id), isChosen: id === chosen };
    return { id, type: 'box', ...sized(SIZE), position: { x: x - SIZE.width / 2, y: y - SIZE.height / 2 }, data };
  });
  const edges = links.map(({ source, target, on }, index): Edge => {
    const isLit = isTaken?.(source, on) ?? false;
    const color = isLit ? 'var(--accent)' : 'var(--muted)';
    return {
      id: `${index} ${source} ${target}`,
      source,
      target,
      label: on === 'done' ? undefined : on,
      markerEnd: { type: MarkerType.ArrowClosed, color },
      style: {
        stroke: color,
        strokeWidth: isLit ? 1.75 : 1,
        strokeDasharray: on === 'undo' || (isTaken && !isLit) ? '4 4' : undefined,
      },
    };
  });

  return (
    <div ref={ref} className="graph" role="group" aria-label="Steps" style={{ height: Math.max(240, height * zoom) }}>
      <ReactFlow
        key={`${room} ${width}`}
        nodes={nodes}
        edges={edges}
        nodeTypes={nodeTypes}
        defaultViewport={{ x: (room - width * zoom) / 2, y: 0, zoom }}
        nodesDraggable={false}
        nodesFocusable={false}
        edgesFocusable={false}
        nodesConnectable={onConnect !== undefined}
        elementsSelectable={false}
        zoomOnScroll={false}
        preventScrolling={false}
        onNodeClick={(_event, { id }) => onChoose?.(id)}
        onConnect={({ source, target }) => onConnect?.(source, target)}
      />
    </div>
  );
}
