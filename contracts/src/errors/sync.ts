export const syncErrors = {
  IMPORT_NOT_FOUND: [404, 'There is no such import.'],
  SYNC_CONNECTION_NOT_FOUND: [404, 'There is no such connection.'],
  SYNC_RUN_NOT_FOUND: [404, 'There is no such run.'],
  IMPORT_IN_PROGRESS: [409, 'Another file of this kind is being imported. Wait for it, or cancel it.'],
  IMPORT_INCOMPLETE: [422, 'The file lacks a column, or the import needs an option. Nothing was stored.'],
  SYNC_MODE_NOT_SUPPORTED: [422, 'This kind of connection cannot be synced in that way.'],
  TOO_MANY_SYNC_RUNS: [429, 'Too many runs of this connection are waiting. Try again when some have ended.'],
} as const;
