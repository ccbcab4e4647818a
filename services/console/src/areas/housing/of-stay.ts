/** For a form that records something about a stay. */
export const ofStay = { episode_id: { label: 'Resident', query: { status: 'admitted' } } };
