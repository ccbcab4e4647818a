import { IsoDate, qiProjectCreated, Shape } from '@hearth/contracts';
import {
  addMonths,
  aggregate,
  type Decision,
  type EventOf,
  internal,
  invalid,
  outOfRange,
  published,
  type Row,
  refuse,
  wrongStatus,
} from '@hearth/platform';
import { type Static, Type } from 'typebox';
import type { qi_projectsModel } from '../../prisma/generated/models.ts';

export const projectStatuses = ['draft', 'active', 'completed'] as const;
export const phases = ['plan', 'do', 'study', 'act'] as const;

export const Reading = Type.Number({ minimum: -1e9, maximum: 1e9 });
export const Measurement = Shape({ measured_on: IsoDate, value: Reading });
type Measurement = Static<typeof Measurement>;

export interface Project extends Row<qi_projectsModel> {
  readonly measurements: Measurement[];
}

export type Details = Pick<
  Project,
  'title' | 'problem' | 'procedure_id' | 'owner_user_id' | 'measure' | 'baseline' | 'target'
>;

const MAX_MEASUREMENTS = 200;

export const proposed = internal('gr_qi_project_proposed').of<Details>();
export const created = published(qiProjectCreated);
export const revised = internal('gr_qi_project_revised').of<Partial<Details>>();
export const advanced = internal('gr_qi_project_advanced').of<{ phase: string }>();
export const measured = internal('gr_qi_project_measured').of<Measurement>();
export const completed = internal('gr_qi_project_completed').of<{ outcome: string }>();

export const project = aggregate<Project>('qi_project', { notFound: 'QI_PROJECT_NOT_FOUND' })
  .startsWith(proposed, ({ streamId, data, recordedAt }) => ({
    qi_project_id: streamId,
    ...data,
    status: 'draft',
    measurements: [],
    created_at: recordedAt,
  }))
  .on(created)
  .on(revised, (state, { data }) => ({ ...state, ...data }))
  .on(advanced, (state, { data }) => ({ ...state, ...data, status: 'active' }))
  .on(measured, (state, { data }) => ({
    ...state,
    measurements: [...state.measurements.filter((each) => each.measured_on !== data.measured_on), data].toSorted(
      (a, b) => a.measured_on.localeCompare(b.measured_on),
    ),
  }))
  .on(completed, (state, { data }) => ({ ...state, ...data, status: 'completed' }));

type ProjectDecision = Decision<EventOf<typeof project>>;

export const revise = (state: Project, change: Partial<Details>): ProjectDecision =>
  state.status === 'completed' ? wrongStatus(state) : [revised(change)];

/** Plan, do, study, act, and round again. A project begins only once it says what would count as success. */
export function advance(state: Project): ProjectDecision {
  if (state.status === 'completed') return wrongStatus(state);
  if (!state.measure || state.target === undefined)
    return invalid([{ field: state.measure ? 'target' : 'measure', problem: 'must be set before the project begins' }]);
  return [advanced({ phase: phases[phases.findIndex((phase) => phase === state.phase) + 1] ?? 'plan' })];
}

export function measure(state: Project, { today, ...reading }: Measurement & { today: string }): ProjectDecision {
  if (state.status !== 'active') return wrongStatus(state);
  if (state.measurements.length >= MAX_MEASUREMENTS)
    return refuse('LIMIT_REACHED', { max_measurements: MAX_MEASUREMENTS });
  return outOfRange('measured_on', reading.measured_on, addMonths(today, -60), today) ?? [measured(reading)];
}

export const complete = (state: Project, outcome: string): ProjectDecision =>
  state.status === 'completed' ? wrongStatus(state) : [completed({ outcome })];
