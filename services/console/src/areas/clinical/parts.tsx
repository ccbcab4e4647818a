import type { ReactNode } from 'react';
import { Notice, Panel, Status } from '../../blocks/index.ts';

export interface OfChart {
  readonly chart_id: string;
}

export const patient = { field: 'chart_id', label: 'Patient' } as const;
export const author = { field: 'author_id', label: 'Author', picker: 'user_id' } as const;
export const recorded = { field: 'recorded_at', label: 'Recorded' } as const;

export const part2 = {
  label: 'Part 2',
  // An export has the value, and so carries the notice.
  value: (entry: { notice?: string }) => entry.notice,
  render: (entry: { is_protected: boolean }) => entry.is_protected && <Status value="protected" tone="warn" />,
};

export const protecting = {
  is_protected: { label: 'Tells of substance use', help: 'Known codes and words protect it anyway' },
};

/** For a write that asks only to be confirmed. */
export const confirming = { only: [], size: 'md' } as const;

export const ACROSS_CHARTS = "Protected entries are shown only in the patient's chart.";

export const Part2Notice = ({ notice }: { notice?: string }) => notice && <Notice tone="warn">{notice}</Notice>;

export const Writing = ({ title, children }: { title: string; children: ReactNode }) => (
  <Panel title={title}>
    <div style={{ whiteSpace: 'pre-wrap', overflowWrap: 'anywhere' }}>{children}</div>
  </Panel>
);
