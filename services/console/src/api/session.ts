import { stored } from './stored.ts';

export interface Session {
  readonly access_token: string;
  readonly user_id: string;
}

/** Shared by the browser's tabs. */
export const memberSession = stored<Session>(localStorage, 'hearth.session');

/** The operator can do far more, so their token ends with the tab, and their key is never stored. */
export const operatorSession = stored<{ readonly access_token: string }>(sessionStorage, 'hearth.operator');
