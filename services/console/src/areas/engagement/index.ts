import { Handshake } from 'lucide-react';
import { type Area, menuOf, picker, view } from '../../area.ts';
import { fullName } from '../housing/full-name.ts';

const leads = () => import('./leads.tsx');
const contacts = () => import('./contacts.tsx');
const households = () => import('./households.tsx');
const forms = () => import('./web-forms.tsx');
const partners = () => import('./partners.tsx');
const community = () => import('./community.tsx');
const giving = () => import('./giving.tsx');
const screenings = () => import('./screenings.tsx');

export const area: Area = {
  label: 'Engagement',
  icon: Handshake,
  order: 15,
  pages: [
    { path: '/ce/leads', label: 'Leads', permission: 'ce.leads.view', view: view(leads, 'Leads') },
    { path: '/ce/leads/:id', label: 'Lead Details', permission: 'ce.leads.view', view: view(leads, 'Lead') },
    {
      path: '/ce/reports/pipeline',
      label: 'Pipeline',
      permission: 'ce.leads.view',
      view: view(() => import('./pipeline.tsx'), 'Pipeline'),
    },
    {
      path: '/ce/screenings',
      label: 'Screenings',
      permission: 'ce.screenings.read',
      view: view(screenings, 'Screenings'),
    },
    {
      path: '/ce/screenings/:id',
      label: 'Screening Details',
      permission: 'ce.screenings.read',
      view: view(screenings, 'Screening'),
    },
    { path: '/ce/web-forms', label: 'Web Forms', permission: 'ce.web_forms.view', view: view(forms, 'WebForms') },
    { path: '/ce/web-forms/:id', label: 'Form Details', permission: 'ce.web_forms.view', view: view(forms, 'WebForm') },
    {
      path: '/enquire/:organization_id/:id',
      label: 'Enquiry',
      permission: 'public',
      view: view(() => import('./enquire.tsx'), 'Enquire'),
    },
    {
      path: '/ce/contacts',
      label: 'Contacts',
      group: 'People',
      permission: 'ce.contacts.view',
      view: view(contacts, 'Contacts'),
    },
    {
      path: '/ce/contacts/:id',
      label: 'Contact Details',
      permission: 'ce.contacts.view',
      view: view(contacts, 'Contact'),
    },
    {
      path: '/ce/households',
      label: 'Households',
      group: 'People',
      permission: 'ce.contacts.view',
      view: view(households, 'Households'),
    },
    {
      path: '/ce/households/:id',
      label: 'Household Details',
      permission: 'ce.contacts.view',
      view: view(households, 'Household'),
    },
    {
      path: '/ce/suppressions',
      label: 'Do Not Contact',
      group: 'People',
      permission: 'ce.suppressions.view',
      view: view(contacts, 'Suppressions'),
    },
    {
      path: '/ce/partners',
      label: 'Partners',
      group: 'People',
      permission: 'ce.partners.view',
      view: view(partners, 'Partners'),
    },
    {
      path: '/ce/partners/:id',
      label: 'Partner Details',
      permission: 'ce.partners.view',
      view: view(partners, 'Partner'),
    },
    ...menuOf('ce')(
      'Community',
      ['groups', 'Groups', 'ce.groups.view', view(community, 'Groups')],
      ['groups/:id', 'Group Details', 'ce.groups.view', view(community, 'Group')],
      ['group-events', 'Group Events', 'ce.groups.view', view(community, 'GroupEvents')],
      ['group-events/:id', 'Event Details', 'ce.groups.view', view(community, 'GroupEvent')],
      ['campuses', 'Campuses', 'ce.groups.view', view(community, 'Campuses')],
      ['campuses/:id', 'Campus Details', 'ce.groups.view', view(community, 'Campus')],
    ),
    {
      path: '/ce/campaigns',
      label: 'Campaigns',
      group: 'Giving',
      permission: 'ce.campaigns.view',
      view: view(giving, 'Campaigns'),
    },
    {
      path: '/ce/campaigns/:id',
      label: 'Campaign Details',
      permission: 'ce.campaigns.view',
      view: view(giving, 'Campaign'),
    },
    {
      path: '/ce/donations',
      label: 'Donations',
      group: 'Giving',
      permission: 'ce.donations.view',
      view: view(giving, 'Donations'),
    },
    {
      path: '/ce/reports/giving',
      label: 'Giving by Fund',
      group: 'Giving',
      permission: 'ce.donations.view',
      view: view(giving, 'ByFund'),
    },
  ],
  pickers: {
    contact_id: picker('GET /ce/contacts', 'contact_id', fullName),
    household_id: picker('GET /ce/households', 'household_id', (household) => household.name ?? 'Name withheld'),
    lead_id: picker('GET /ce/leads', 'lead_id', (lead) => lead.contact_name ?? 'Name withheld'),
    campus_id: picker('GET /ce/campuses', 'campus_id', (campus) => campus.name),
    community_group_id: picker('GET /ce/groups', 'group_id', (group) => group.name),
    partner_id: picker('GET /ce/partners', 'partner_id', (partner) => partner.name),
    campaign_id: picker('GET /ce/campaigns', 'campaign_id', (campaign) => campaign.name),
    web_form_id: picker('GET /ce/web-forms', 'web_form_id', (form) => form.name),
  },
};
