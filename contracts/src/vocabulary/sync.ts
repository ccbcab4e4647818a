export const importKinds = ['residents', 'contacts', 'employees', 'patients', 'accounts', 'journal', 'bank'] as const;
export type ImportKind = (typeof importKinds)[number];

export const syncModes = ['full', 'delta', 'reconciliation', 'webhook'] as const;
export type SyncMode = (typeof syncModes)[number];

/** Of a file to import or to sync from. */
export const MAX_IMPORT_BYTES = 32 * 1024 * 1024;
