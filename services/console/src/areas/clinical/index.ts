import { Stethoscope } from 'lucide-react';
import { type Area, picker, view } from '../../area.ts';

const basket = () => import('./basket.tsx');
const alerts = () => import('./alerts.tsx');
const chart = () => import('./chart.tsx');
const notes = () => import('./notes.tsx');
const groups = () => import('./groups.tsx');
const assessments = () => import('./assessments.tsx');
const plans = () => import('./plans.tsx');
const acrossCharts = () => import('./across-charts.tsx');
const labs = () => import('./labs.tsx');
const residential = () => import('./residential.tsx');
const transitions = () => import('./transitions.tsx');
const incidents = () => import('./incidents.tsx');
const consents = () => import('./consents.tsx');

export const area: Area = {
  label: 'Clinical',
  icon: Stethoscope,
  order: 16,
  pages: [
    { path: '/cl/basket-items', label: 'In-Basket', permission: 'cl.in_basket.view', view: view(basket, 'InBasket') },
    { path: '/cl/notifications', label: 'Alerts', permission: 'cl.charts.view', view: view(alerts, 'Alerts') },
    { path: '/cl/charts', label: 'Charts', permission: 'cl.charts.view', view: view(chart, 'Charts') },
    { path: '/cl/charts/:id', label: 'Chart', permission: 'cl.charts.view', view: view(chart, 'PatientChart') },
    { path: '/cl/notes', label: 'Notes', permission: 'cl.notes.view', view: view(notes, 'Notes') },
    { path: '/cl/notes/:id', label: 'Note Details', permission: 'cl.notes.view', view: view(notes, 'Note') },
    { path: '/cl/group-sessions', label: 'Groups', permission: 'cl.notes.view', view: view(groups, 'Groups') },
    {
      path: '/cl/group-sessions/:id',
      label: 'Group Details',
      permission: 'cl.notes.view',
      view: view(groups, 'Group'),
    },
    {
      path: '/cl/intakes',
      label: 'Intakes',
      group: 'Across Charts',
      permission: 'cl.charts.view',
      view: view(acrossCharts, 'Intakes'),
    },
    {
      path: '/cl/treatment-plans',
      label: 'Treatment Plans',
      group: 'Across Charts',
      permission: 'cl.charts.view',
      view: view(acrossCharts, 'TreatmentPlans'),
    },
    {
      path: '/cl/safety-plans',
      label: 'Safety Plans',
      group: 'Across Charts',
      permission: 'cl.charts.view',
      view: view(acrossCharts, 'SafetyPlans'),
    },
    {
      path: '/cl/lab-orders',
      label: 'Lab Orders',
      group: 'Across Charts',
      permission: 'cl.charts.view',
      view: view(acrossCharts, 'LabOrders'),
    },
    {
      path: '/cl/intakes/:id',
      label: 'Intake Details',
      permission: 'cl.charts.view',
      view: view(assessments, 'Intake'),
    },
    {
      path: '/cl/treatment-plans/:id',
      label: 'Treatment Plan',
      permission: 'cl.charts.view',
      view: view(plans, 'TreatmentPlan'),
    },
    {
      path: '/cl/safety-plans/:id',
      label: 'Safety Plan',
      permission: 'cl.charts.view',
      view: view(plans, 'SafetyPlan'),
    },
    { path: '/cl/lab-orders/:id', label: 'Lab Order', permission: 'cl.charts.view', view: view(labs, 'LabOrder') },
    {
      path: '/cl/bhrf-episodes',
      label: 'Residential Episodes',
      group: 'Coordination',
      permission: 'cl.bhrf.view',
      view: view(residential, 'Episodes'),
    },
    {
      path: '/cl/bhrf-episodes/:id',
      label: 'Episode Details',
      group: 'Coordination',
      permission: 'cl.bhrf.view',
      view: view(residential, 'Episode'),
    },
    {
      path: '/cl/concurrent-reviews',
      label: 'Payer Reviews',
      group: 'Coordination',
      permission: 'cl.reviews.view',
      view: view(residential, 'Reviews'),
    },
    {
      path: '/cl/concurrent-reviews/:id',
      label: 'Review Details',
      group: 'Coordination',
      permission: 'cl.reviews.view',
      view: view(residential, 'Review'),
    },
    {
      path: '/cl/transitions',
      label: 'Transitions',
      group: 'Coordination',
      permission: 'cl.charts.view',
      view: view(transitions, 'Transitions'),
    },
    {
      path: '/cl/incidents',
      label: 'Incidents and Restraints',
      group: 'Oversight',
      permission: 'cl.incidents.view',
      view: view(incidents, 'Incidents'),
    },
    {
      path: '/cl/disclosures',
      label: 'Disclosures',
      group: 'Oversight',
      permission: 'cl.disclosures.view',
      view: view(consents, 'Disclosures'),
    },
    {
      path: '/cl/emergency-accesses',
      label: 'Emergency Access',
      group: 'Oversight',
      permission: 'cl.emergency_access.view',
      view: view(consents, 'Emergencies'),
    },
    {
      path: '/cl/emergency-accesses/:id',
      label: 'Access Details',
      group: 'Oversight',
      permission: 'cl.emergency_access.view',
      view: view(consents, 'Emergency'),
    },
    {
      path: '/cl/notification-policies',
      label: 'Alert Policies',
      group: 'Oversight',
      permission: 'cl.notification_policy.manage',
      view: view(alerts, 'Policies'),
    },
    {
      path: '/cl/notification-audit',
      label: 'Alert Audit',
      group: 'Oversight',
      permission: 'cl.notification_audit.view',
      view: view(alerts, 'Audit'),
    },
  ],
  pickers: {
    chart_id: picker('GET /cl/charts', 'chart_id', (row, nameOf) => nameOf('patient_id', row.chart_id)),
    medication_id: picker('GET /cl/medications', 'medication_id', (row) => row.name ?? 'Erased'),
    sdoh_screening_id: picker(
      'GET /cl/sdoh-screenings',
      'sdoh_screening_id',
      (row) => `Screening of ${row.recorded_at.slice(0, 10)}`,
    ),
    group_session_id: picker('GET /cl/group-sessions', 'group_session_id', (row) => row.topic),
    part2_consent_id: picker(
      'GET /cl/consents',
      'consent_id',
      (row) => row.recipient_name ?? row.recipient_type.replace('_', ' '),
    ),
  },
};
