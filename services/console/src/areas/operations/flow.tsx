import '@xyflow/react/dist/base.css';
import './flow.css';
import { useElementSize } from '@mantine/hooks';
import { type Edge, Handle, type Node, type NodeProps, Position, ReactFlow } from '@xyflow/react';
import { useState } from 'react';
import { READ_ONLY, sized } from '../../blocks/flow-props.ts';
import { formatNumber, type Tone } from '../../blocks/index.ts';
import type { Service } from './deployment.ts';

type Box = Node<{ label: string; note?: string; tone?: Tone }>;

const BoxNode = ({ data: { label, note, tone } }: NodeProps<Box>) => (
  <>
    <Handle type="target" position={Position.Left} isConnectable={false} />
    <span>{label}</span>
    <span className={tone ? 'status' : 'muted'} data-tone={tone}>
      {note}
    </span>
    <Handle type="source" position={Position.Right} isConnectable={false} />
  </>
);

const nodeTypes = { box: BoxNode };
const [BOX, ROW, TOP, LEAST_WIDTH] = [216, 40, 40, 900];

export const sum = (counts: readonly (number | undefined)[]) =>
  counts.reduce<number>((total, count = 0) => total + count, 0);

function asPublisher({ service: label, outbox: { depth, oldest_age_seconds } }: Service): Box['data'] {
  return { label, note: `outbox ${formatNumber(depth)}`, tone: oldest_age_seconds > 5 ? 'warn' : undefined };
}

function asConsumer({ service: label, consumers }: Service): Box['data'] {
  const [dead, lag] = [sum(consumers.map((each) => each.dead)), sum(consumers.map((each) => each.lag))];
  if (consumers.some((each) => each.lag === undefined)) return { label, note: 'no Kafka', tone: 'bad' };
  if (dead > 0) return { label, note: `${formatNumber(dead)} dead`, tone: 'bad' };
  if (consumers.some((each) => each.is_paused)) return { label, note: 'paused', tone: 'warn' };
  return { label, note: `lag ${formatNumber(lag)}`, tone: lag > 100 ? 'warn' : undefined };
}

interface Props {
  readonly services: readonly Service[];
  readonly rateOf: (topic: string) => number | undefined;
}

/** Each service twice, as publisher and as consumer, so that everything flows from left to right. */
export function Flow({ services, rateOf }: Props) {
  const { ref, width: room } = useElementSize();
  const [chosen, setChosen] = useState<string>();
  const width = Math.max(room, LEAST_WIDTH);
  // On a phone the whole map is shown small, to be pinched larger.
  const zoom = room > 0 ? room / width : 1;
  const topics = [...new Set(services.flatMap(({ publishes_to }) => publishes_to))];
  const height = Math.max(topics.length, services.length, 6) * ROW;

  const column = (index: number, heading: string, kind: string, boxes: [id: string, data: Box['data']][]): Box[] => {
    const shared = { type: 'box', ...sized({ width: BOX, height: 30 }) };
    const x = 16 + (index * (width - BOX - 32)) / 2;
    return [
      { ...shared, id: heading, className: 'heading', position: { x, y: 8 }, data: { label: heading } },
      ...boxes.map(([id, data], row) => ({
        ...shared,
        id,
        data,
        className: id === chosen ? `${kind} chosen` : kind,
        position: { x, y: TOP + ((row + 0.5) * height) / boxes.length - 15 },
      })),
    ];
  };
  const asTopic = (label: string): Box['data'] => {
    const rate = rateOf(label);
    return {
      label,
      note: rate === undefined ? '…' : `${rate.toFixed(rate > 0 && rate < 10 ? 1 : 0)}/s`,
      tone: rate ? 'good' : undefined,
    };
  };
  const nodes = [
    ...column(
      0,
      'Publishers',
      'service',
      services.map((each) => [`from ${each.core}`, asPublisher(each)]),
    ),
    ...column(
      1,
      'Topics',
      'topic',
      topics.map((topic) => [topic, asTopic(topic)]),
    ),
    ...column(
      2,
      'Consumers',
      'service',
      services.map((each) => [`to ${each.core}`, asConsumer(each)]),
    ),
  ];

  const edge = (source: string, target: string, topic: string): Edge => {
    const isLit = chosen ? chosen === source || chosen === target : Boolean(rateOf(topic));
    const style = { stroke: isLit ? 'var(--accent)' : 'var(--muted)', opacity: isLit ? 0.9 : 0.22 };
    return { id: `${source}>${target}`, source, target, style };
  };
  const edges = services.flatMap(({ core, publishes_to, consumers }) => [
    ...publishes_to.map((topic) => edge(`from ${core}`, topic, topic)),
    ...topics
      .filter((topic) => consumers.some((each) => each.topics.includes(topic)))
      .map((topic) => edge(topic, `to ${core}`, topic)),
  ]);

  return (
    <div
      ref={ref}
      className="flow"
      role="group"
      aria-label="Services and topics"
      style={{ height: (height + TOP) * zoom + 16 }}
    >
      <ReactFlow
        key={room}
        nodes={nodes}
        edges={edges}
        nodeTypes={nodeTypes}
        defaultViewport={{ x: 0, y: 0, zoom }}
        minZoom={zoom}
        {...READ_ONLY}
        translateExtent={[
          [0, 0],
          [width, height + TOP + 16],
        ]}
        onNodeClick={(_event, { id }) => setChosen(id === chosen ? undefined : id)}
        onPaneClick={() => setChosen(undefined)}
      />
    </div>
  );
}
