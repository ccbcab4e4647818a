import { Users } from 'lucide-react';
import { type Area, menuOf, picker, view } from '../../area.ts';
import { formatDate } from '../../wording.ts';

const agreements = () => import('./agreements.tsx');
const checklists = () => import('./checklists.tsx');
const contractors = () => import('./contractors.tsx');
const credentials = () => import('./credentials.tsx');
const employees = () => import('./employees.tsx');
const myWork = () => import('./my-work.tsx');
const pay = () => import('./pay.tsx');
const performance = () => import('./performance.tsx');
const positions = () => import('./positions.tsx');
const relations = () => import('./relations.tsx');
const scheduling = () => import('./scheduling.tsx');

const employee = picker('GET /hr/employees', 'employee_id', (each) => each.full_name ?? each.employee_number);

const menu = menuOf('hr');

export const area: Area = {
  label: 'Workforce',
  icon: Users,
  order: 40,
  pages: [
    ...menu(
      undefined,
      ['employees', 'Employees', 'hr.employees.view', view(employees, 'Employees')],
      ['employees/:id', 'Employee Details', 'hr.employees.view', view(employees, 'Employee')],
      ['positions', 'Positions', 'hr.employees.view', view(positions, 'Positions')],
      ['positions/:id', 'Position Details', 'hr.employees.view', view(positions, 'Position')],
      ['checklists', 'Joining and Leaving', 'hr.checklists.read', view(checklists, 'Checklists')],
      ['checklists/:id', 'Checklist Details', 'hr.checklists.read', view(checklists, 'Checklist')],
      ['my-work', 'My Work', 'hr.self.view', view(myWork, 'MyWork')],
    ),
    ...menu(
      'Scheduling',
      ['shifts', 'Shifts', 'hr.shifts.view', view(scheduling, 'Shifts')],
      ['coverage', 'Coverage', 'hr.shifts.view', view(scheduling, 'Coverage')],
      ['leave-requests', 'Leave', 'hr.leave.read', view(scheduling, 'Leave')],
      ['time-exceptions', 'Time Exceptions', 'hr.time.view', view(scheduling, 'TimeExceptions')],
      ['credentials', 'Credentials', 'hr.credentials.read', view(credentials, 'Credentials')],
      ['fingerprint-clearances', 'Clearances', 'hr.credentials.read', view(credentials, 'Clearances')],
    ),
    ...menu(
      'Files',
      ['reviews', 'Performance', 'hr.performance.read', view(performance, 'Performance')],
      ['disciplinary-actions', 'Discipline', 'hr.discipline.read', view(relations, 'Discipline')],
      ['grievances', 'Grievances', 'hr.grievances.read', view(relations, 'Grievances')],
      ['workplace-incidents', 'Workplace Incidents', 'hr.incidents.read', view(relations, 'WorkplaceIncidents')],
      ['job-description-agreements', 'Job Descriptions', 'hr.job_descriptions.read', view(agreements, 'Agreements')],
      [
        'job-description-agreements/:id',
        'Agreement Details',
        'hr.job_descriptions.read',
        view(agreements, 'Agreement'),
      ],
      ['exit-interviews', 'Exit Interviews', 'hr.exit_interviews.read', view(checklists, 'ExitInterviews')],
    ),
    ...menu(
      'Pay',
      ['merit-increases', 'Merit Increases', 'hr.pay.read', view(pay, 'MeritIncreases')],
      ['final-paychecks', 'Final Paychecks', 'hr.pay.read', view(pay, 'FinalPaychecks')],
      ['contractors', 'Contractors', 'hr.contractors.read', view(contractors, 'Contractors')],
      ['contractors/:id', 'Contractor Details', 'hr.contractors.read', view(contractors, 'Contractor')],
      ['contractor-1099-totals', 'Form 1099 Totals', 'hr.contractors.read', view(contractors, 'Totals')],
    ),
  ],
  pickers: {
    employee_id: employee,
    manager_id: employee,
    position_id: picker('GET /hr/positions', 'position_id', (position) => position.title),
    credential_type_id: picker('GET /hr/credential-types', 'credential_type_id', (type) => type.name),
    contractor_id: picker('GET /hr/contractors', 'contractor_id', (contractor) => contractor.name ?? 'Name withheld'),
    performance_review_id: picker(
      'GET /hr/reviews',
      'review_id',
      (review) => `Review to ${formatDate(review.review_period_end)}`,
    ),
  },
};
