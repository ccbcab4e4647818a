import { appointmentScheduled } from '@hearth/contracts';
import { type Feature, notice } from '@hearth/platform';
import { stateView } from '../toolkit.ts';
import { agenda } from './agenda.ts';
import { appointment } from './appointment.ts';
import { appointmentEntity, routes } from './routes.ts';

export const appointments: Feature = {
  aggregates: [appointment, agenda],
  views: [stateView('appointments', appointment, (state) => [state])],
  entities: [appointmentEntity],
  routes,
  notices: [
    notice(appointmentScheduled, {
      title: 'An appointment was booked with you',
      link: '/pm/appointments/{appointment_id}',
      to: { users: ['provider_id'] },
    }),
  ],
};
