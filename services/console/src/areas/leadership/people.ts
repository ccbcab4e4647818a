export const owner = { field: 'owner_user_id', label: 'Owner' } as const;
export const assignee = { field: 'assigned_user_id', label: 'Assigned to' } as const;

export const ownerField = { owner_user_id: { label: owner.label } };
export const assigneeField = { assigned_user_id: { label: assignee.label } };
