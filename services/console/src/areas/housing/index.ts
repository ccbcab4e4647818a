import { House } from 'lucide-react';
import { type Area, picker, view } from '../../area.ts';
import { formatDate } from '../../wording.ts';
import { fullName } from './full-name.ts';
import { housePages, housePickers } from './house-pages.ts';

const stays = () => import('./stays.tsx');
const residents = () => import('./residents.tsx');
const residences = () => import('./residences.tsx');

export const area: Area = {
  label: 'Housing',
  icon: House,
  order: 10,
  pages: [
    {
      path: '/rh/bed-board',
      label: 'Bed Board',
      permission: 'rh.beds.view',
      view: view(() => import('./bed-board.tsx'), 'BedBoard'),
    },
    { path: '/rh/episodes', label: 'Stays', permission: 'rh.episodes.view', view: view(stays, 'Stays') },
    { path: '/rh/episodes/:id', label: 'Stay Details', permission: 'rh.episodes.view', view: view(stays, 'Stay') },
    { path: '/rh/residents', label: 'Residents', permission: 'rh.residents.view', view: view(residents, 'Residents') },
    {
      path: '/rh/residents/:id',
      label: 'Resident Details',
      permission: 'rh.residents.view',
      view: view(residents, 'Resident'),
    },
    {
      path: '/rh/residences',
      label: 'Residences',
      permission: 'rh.residences.view',
      view: view(residences, 'Residences'),
    },
    {
      path: '/rh/residences/:id',
      label: 'Residence Details',
      permission: 'rh.residences.view',
      view: view(residences, 'Residence'),
    },
    { path: '/rh/beds/:id', label: 'Bed Details', permission: 'rh.beds.view', view: view(residences, 'Bed') },
    ...housePages,
  ],
  pickers: {
    ...housePickers,
    site_id: picker('GET /pf/sites', 'site_id', (site) => site.name),
    residence_id: picker('GET /rh/residences', 'residence_id', (residence) => residence.name),
    resident_profile_id: picker('GET /rh/residents', 'resident_profile_id', fullName),
    bed_id: picker(
      'GET /rh/beds',
      'bed_id',
      async (bed, nameOf) => `${await nameOf('residence_id', bed.residence_id)} ${bed.label}`,
    ),
    episode_id: picker(
      'GET /rh/episodes',
      'episode_id',
      async (stay, nameOf) =>
        `${await nameOf('resident_profile_id', stay.resident_profile_id)} (${formatDate(stay.admission_date)})`,
    ),
  },
};
