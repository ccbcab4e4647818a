import { eventsOf } from '../../define/event.ts';
import { boolean, date, int, oneOf, optional, uuid } from '../../define/fields.ts';
import { key } from '../../vocabulary/values.ts';

const event = eventsOf('hr', 'hr_events');

export const hrEmployeeCreated = event(
  'hr_employee_created',
  'Someone was hired.',
  {
    employee_id: uuid,
    profile_id: optional(uuid),
    department_id: optional(uuid),
    position_id: optional(uuid),
    hire_date: date,
    is_clinical: boolean,
  },
  { aliases: ['employee_created', 'hr_employee_hired'] },
);

export const hrEmployeeAssignedToSite = event(
  'hr_employee_assigned_to_site',
  'An employee now works at a site.',
  {
    employee_id: uuid,
    site_id: uuid,
    assignment_date: date,
    role: oneOf('staff', 'manager', 'admin'),
    department_id: optional(uuid),
  },
  { aliases: ['employee_assigned_to_site'] },
);

export const hrEmployeeRemovedFromSite = event(
  'hr_employee_removed_from_site',
  'An employee no longer works at a site.',
  { employee_id: uuid, site_id: uuid },
);

export const hrEmployeePositionChanged = event('hr_employee_position_changed', 'An employee has another position.', {
  employee_id: uuid,
  position_id: uuid,
  is_clinical: boolean,
});

export const hrEmployeeTerminated = event(
  'hr_employee_terminated',
  "Someone's employment ended.",
  { employee_id: uuid, termination_date: date },
  { withheld: { termination_reason: 'text' } },
);

export const hrInterviewScorecardAssigned = event(
  'hr_interview_scorecard_assigned',
  'An interviewer was asked to rate a candidate.',
  { scorecard_id: uuid, interviewer_id: uuid },
);

export const hrInterviewScorecardSubmitted = event(
  'hr_interview_scorecard_submitted',
  'An interviewer handed in their rating.',
  { scorecard_id: uuid, interviewer_id: uuid },
);

export const hrLeaveApproved = event('hr_leave_approved', 'An employee was granted leave.', {
  leave_request_id: uuid,
  employee_id: uuid,
  start_date: date,
  end_date: date,
});

export const hrTimesheetExceptionCreated = event(
  'hr_timesheet_exception_created',
  'A timesheet has something that needs a look.',
  { exception_id: uuid, employee_id: uuid, manager_id: optional(uuid), exception_type: key, exception_date: date },
);

export const hrLeaveRequested = event('hr_leave_requested', 'An employee asked for leave.', {
  leave_request_id: uuid,
  employee_id: uuid,
  start_date: date,
  end_date: date,
});

export const hrShiftFlagged = event('hr_shift_flagged', 'The employee who is booked for a shift may not work it.', {
  shift_id: uuid,
  employee_id: uuid,
  shift_date: date,
});

export const hrStaffingGapFound = event(
  'hr_staffing_gap_found',
  'At some time of this day, a site has fewer staff booked than its residents need.',
  { site_id: uuid, coverage_date: date, staff_needed: int, staff_booked: int },
);

export const hrJobDescriptionStatusChanged = event(
  'hr_job_description_status_changed',
  'A job description awaits a signature, has both, or has been filed as a PDF.',
  { agreement_id: uuid, employee_id: uuid, manager_id: optional(uuid), new_status: key },
);
