import { Wrench } from 'lucide-react';
import { type Area, menuOf, picker, view } from '../../area.ts';

const orders = () => import('./work-orders.tsx');
const register = () => import('./register.tsx');

export const area: Area = {
  label: 'Facilities',
  icon: Wrench,
  order: 76,
  pages: menuOf('fm')(
    undefined,
    ['work-orders', 'Work Orders', 'fm.work_orders.view', view(orders, 'WorkOrders')],
    ['work-orders/:id', 'Work Order Details', 'fm.work_orders.view', view(orders, 'WorkOrder')],
    ['assets', 'Asset Register', 'fm.assets.view', view(register, 'Register')],
    ['assets/:id', 'Asset Details', 'fm.assets.view', view(register, 'Asset')],
  ),
  pickers: {
    asset_id: picker('GET /fm/assets', 'asset_id', ({ asset_tag, asset_name = '' }) => `${asset_tag} ${asset_name}`),
  },
};
