import { ListPage } from '../../blocks/index.ts';
import { ACROSS_CHARTS, author, patient, recorded } from './parts.tsx';

export const Intakes = () => (
  <ListPage
    of="GET /cl/intakes"
    description={ACROSS_CHARTS}
    columns={[recorded, patient, author, 'status', 'finalized_at']}
    filters={['status']}
    link={(row) => `/cl/intakes/${row.intake_id}`}
    empty="Add one from a chart"
  />
);

export const TreatmentPlans = () => (
  <ListPage
    of="GET /cl/treatment-plans"
    description={ACROSS_CHARTS}
    columns={[recorded, patient, author, 'status', 'review_due_date']}
    filters={['status']}
    link={(row) => `/cl/treatment-plans/${row.treatment_plan_id}`}
    empty="Add one from a chart"
  />
);

export const SafetyPlans = () => (
  <ListPage
    of="GET /cl/safety-plans"
    description={ACROSS_CHARTS}
    columns={[recorded, patient, author, 'status', 'activated_at']}
    filters={['status']}
    link={(row) => `/cl/safety-plans/${row.safety_plan_id}`}
    empty="Add one from a chart"
  />
);

export const LabOrders = () => (
  <ListPage
    of="GET /cl/lab-orders"
    description={ACROSS_CHARTS}
    columns={[recorded, patient, author, 'status', 'test_name']}
    filters={['status']}
    link={(row) => `/cl/lab-orders/${row.lab_order_id}`}
    empty="Add one from a chart"
  />
);
