import { Group, Text } from '@mantine/core';
import { useElementSize } from '@mantine/hooks';
import { formatMoney, formatNumber } from '../wording.ts';
import { Empty } from './states.tsx';

interface Props<Row> {
  /** What it shows, for those who cannot see it. */
  readonly label: string;
  readonly type?: 'bar' | 'line';
  readonly rows: readonly Row[];
  readonly x: (row: Row) => string;
  readonly series: readonly { readonly label: string; readonly value: (row: Row) => number | undefined }[];
  readonly as?: 'money' | 'number';
  readonly height?: number;
}

const COLOURS = ['var(--mantine-color-pine-5)', '#e8873c', '#5b8fd9', '#a276c9', '#8b959b'];
const [LEFT, TOP, BOTTOM] = [46, 8, 22];
const compact = new Intl.NumberFormat('en-US', { notation: 'compact', maximumSignificantDigits: 3 });

/** About four round steps that span the values and zero. */
function ticksFor(values: readonly number[]): number[] {
  const [least, most] = [Math.min(0, ...values), Math.max(0, ...values)];
  const rough = (most - least || 4) / 4;
  const power = 10 ** Math.floor(Math.log10(rough));
  const nice = power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
  const step = values.every(Number.isInteger) ? Math.max(1, nice) : nice;
  const first = Math.floor(least / step);
  return Array.from({ length: Math.max(1, Math.ceil(most / step) - first) + 1 }, (_, index) => (first + index) * step);
}

export function Chart<Row>({ label, type = 'bar', rows, x, series, as = 'number', height = 200 }: Props<Row>) {
  const { ref, width } = useElementSize();
  const format = as === 'money' ? formatMoney : formatNumber;
  const ticks = ticksFor(rows.flatMap((row) => series.flatMap(({ value }) => value(row) ?? [])));
  const [low = 0, high = 1] = [ticks[0], ticks.at(-1)];
  const y = (value: number) => TOP + ((high - value) / (high - low)) * (height - TOP - BOTTOM);
  const band = Math.max(0, width - LEFT) / rows.length;
  const middle = (index: number) => LEFT + band * (index + 0.5);
  const bar = Math.min(44, (band * 0.72) / series.length);
  const labelEvery = Math.ceil((Math.max(...rows.map((row) => x(row).length)) * 6.5 + 12) / Math.max(band, 1));

  const marks = series.map(({ label: name, value }, order) => {
    const colour = COLOURS[order % COLOURS.length];
    const points = rows.flatMap((row, index) => {
      const amount = value(row);
      return amount === undefined ? [] : [{ at: middle(index), amount, text: `${x(row)}, ${name}: ${format(amount)}` }];
    });
    return (
      <g key={name} fill={colour}>
        {type === 'line' && (
          <polyline
            fill="none"
            stroke={colour}
            strokeWidth={2}
            points={points.map(({ at, amount }) => `${at},${y(amount)}`).join(' ')}
          />
        )}
        {points.map(({ at, amount, text }, index) => (
          <g key={index}>
            <title>{text}</title>
            {type === 'line' ? (
              <circle cx={at} cy={y(amount)} r={3} />
            ) : (
              <rect
                x={at + bar * (order - series.length / 2)}
                y={y(Math.max(0, amount))}
                width={bar * 0.92}
                height={Math.abs(y(amount) - y(0))}
                rx={2}
              />
            )}
          </g>
        ))}
      </g>
    );
  });

  return (
    <div ref={ref}>
      {rows.length === 0 ? (
        <Empty title="Nothing to chart yet" />
      ) : (
        <svg role="img" aria-label={label} width="100%" height={height} fontSize={11} fill="var(--muted)">
          {ticks.map((tick) => (
            <g key={tick}>
              <line x1={LEFT} x2="100%" y1={y(tick)} y2={y(tick)} stroke="var(--line)" />
              <text x={LEFT - 8} y={y(tick) + 4} textAnchor="end">
                {compact.format(tick).replace(/\d/, (digit) => (as === 'money' ? `$${digit}` : digit))}
              </text>
            </g>
          ))}
          {rows.map(
            (row, index) =>
              index % labelEvery === 0 && (
                <text key={index} x={middle(index)} y={height - 5} textAnchor="middle">
                  {x(row)}
                </text>
              ),
          )}
          {marks}
        </svg>
      )}
      {series.length > 1 && (
        <Group justify="center" gap="md">
          {series.map(({ label: name }, order) => (
            <Text key={name} size="xs">
              <svg aria-hidden width={14} height={9}>
                <circle cx={4.5} cy={4.5} r={4.5} fill={COLOURS[order % COLOURS.length]} />
              </svg>
              {name}
            </Text>
          ))}
        </Group>
      )}
    </div>
  );
}
