import type { DemoApi } from './api.ts';

export async function loadFacilities(api: DemoApi, site_id: string): Promise<void> {
  const boiler = { asset_name: 'Water heater', site_id, room: 'Utility room' };
  const { asset_id } = await api.create<{ asset_id: string }>('fm heater', '/fm/assets', boiler);
  const open = async (title: string, more: object) =>
    (await api.create<{ work_order_id: string }>(`fm ${title}`, '/fm/work-orders', { title, site_id, ...more }))
      .work_order_id;
  const [flush, step] = await Promise.all([
    open('Flush the water heater', { asset_id, repeat_days: 180, priority: 'low' }),
    open('Mend the back step', { description: 'The lowest board has split.', priority: 'high' }),
    open('Test the smoke alarms', { repeat_days: 30, due_date: api.daysAgo(2) }),
  ]);
  await Promise.all([
    api.create('fm flushed', `/fm/work-orders/${flush}/complete`, {
      cost: 95,
      notes: 'The anode will last another year.',
    }),
    api.create('fm step', `/fm/work-orders/${step}/assign`, {
      assigned_user_id: api.as('house_manager').client.userId,
    }),
  ]);
}
