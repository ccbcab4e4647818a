/** The kinds of care that a payer authorizes, and between which a patient is referred. */
export const serviceTypes = ['outpatient', 'iop', 'php', 'residential', 'inpatient', 'peer_support'] as const;
