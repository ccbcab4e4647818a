import { Scale } from 'lucide-react';
import { type Area, menuOf, picker, view } from '../../area.ts';

const audits = () => import('./audits.tsx');
const facilities = () => import('./facilities.tsx');
const incidents = () => import('./incidents.tsx');
const myDuties = () => import('./my-duties.tsx');
const policies = () => import('./policies.tsx');
const procedures = () => import('./procedures.tsx');
const quality = () => import('./quality.tsx');
const requirements = () => import('./requirements.tsx');
const risks = () => import('./risks.tsx');
const training = () => import('./training.tsx');

const menu = menuOf('gr');

export const area: Area = {
  label: 'Governance',
  icon: Scale,
  order: 45,
  pages: [
    ...menu(
      undefined,
      ['incidents', 'Incidents', 'gr.incidents.read', view(incidents, 'Incidents')],
      ['incidents/:id', 'Incident Details', 'gr.incidents.read', view(incidents, 'Incident')],
      ['my-duties', 'My Duties', 'gr.self.view', view(myDuties, 'MyDuties')],
    ),
    ...menu(
      'Compliance',
      ['requirements', 'Requirements', 'gr.requirements.view', view(requirements, 'Requirements')],
      ['requirements/:id', 'Requirement Details', 'gr.requirements.view', view(requirements, 'Requirement')],
      ['audits', 'Audits', 'gr.audits.view', view(audits, 'Audits')],
      ['audits/:id', 'Audit Details', 'gr.audits.view', view(audits, 'Audit')],
      ['risks', 'Risks', 'gr.risks.view', view(risks, 'Risks')],
      ['risks/:id', 'Risk Details', 'gr.risks.view', view(risks, 'Risk')],
      ['facilities', 'Licensed Facilities', 'gr.facilities.view', view(facilities, 'Facilities')],
      ['facilities/:id', 'Facility Details', 'gr.facilities.view', view(facilities, 'Facility')],
    ),
    ...menu(
      'Practice',
      ['policies', 'Policies', 'gr.policies.view', view(policies, 'Policies')],
      ['policies/:id', 'Policy Details', 'gr.policies.view', view(policies, 'Policy')],
      ['courses', 'Training', 'gr.training.read', view(training, 'Courses')],
      ['courses/:id', 'Course Details', 'gr.self.view', view(training, 'Course')],
      ['procedures', 'Procedures', 'gr.procedures.view', view(procedures, 'Procedures')],
      ['procedures/:id', 'Procedure Details', 'gr.self.view', view(procedures, 'Procedure')],
      ['qi-projects', 'Quality Projects', 'gr.quality.view', view(quality, 'Projects')],
      ['qi-projects/:id', 'Project Details', 'gr.quality.view', view(quality, 'Project')],
    ),
  ],
  pickers: {
    requirement_id: picker('GET /gr/requirements', 'requirement_id', ({ title }) => title),
    policy_id: picker('GET /gr/policies', 'policy_id', ({ title }) => title),
    course_id: picker('GET /gr/courses', 'course_id', ({ title }) => title),
    procedure_id: picker('GET /gr/procedures', 'procedure_id', ({ title }) => title),
    audit_id: picker('GET /gr/audits', 'audit_id', ({ title }) => title),
  },
};
