import { Choice, Line, Shape, taskCategories } from '@hearth/contracts';
import { aggregate, derivedId, internal, type Work } from '@hearth/platform';
import { type Static, Type } from 'typebox';

const { Optional } = Type;

export const checklistKinds = ['onboarding', 'offboarding'] as const;
export type ChecklistKind = (typeof checklistKinds)[number];

export const TemplateTasks = Type.Array(
  Shape({
    title: Line(200),
    category: Choice(taskCategories),
    due_days: Type.Integer({ minimum: -30, maximum: 365, description: 'After the first day, or the last' }),
    is_clinical_only: Optional(Type.Boolean()),
  }),
  { minItems: 1, maxItems: 50 },
);
export type TemplateTasks = Static<typeof TemplateTasks>;

const usual: Record<ChecklistKind, TemplateTasks> = {
  onboarding: [
    { title: 'Set up an account and e-mail', category: 'it_setup', due_days: 0 },
    { title: 'Issue a computer', category: 'it_setup', due_days: 0 },
    { title: 'Give access to clinical records', category: 'it_setup', due_days: 0, is_clinical_only: true },
    { title: 'Confirm the fingerprint clearance', category: 'clearance', due_days: 0 },
    { title: 'Collect the I-9 and tax forms', category: 'paperwork', due_days: 3 },
    { title: 'Give the orientation', category: 'orientation', due_days: 7 },
  ],
  offboarding: [
    { title: 'Close accounts and e-mail', category: 'access_revocation', due_days: 0 },
    { title: 'Collect keys and equipment', category: 'equipment', due_days: 0 },
    { title: 'Hold the exit interview', category: 'exit_interview', due_days: 7 },
    { title: 'Pay the final paycheck', category: 'final_pay', due_days: 7 },
  ],
};

export const templateSet = internal('hr_checklist_template_set').of<{ tasks: TemplateTasks }>();

export const template = aggregate<TemplateTasks>('checklist_template').startsWith(
  templateSet,
  ({ data }) => data.tasks,
);

export const templateId = ({ organizationId }: Work, kind: ChecklistKind) =>
  derivedId(organizationId, 'template', kind);

export const templateOf = async (work: Work, kind: ChecklistKind) =>
  (await work.find(template, templateId(work, kind))) ?? usual[kind];
