import { randomBytes } from 'node:crypto';
import type { ImportKind } from '@hearth/contracts';
import { aggregate, derivedId, internal, refuse, type Work } from '@hearth/platform';
import { fileImport, type Import } from './import.ts';

// What keeps anything from being imported twice: a note for each record that was made, and one import of a kind at a time.

interface Turn {
  readonly importId: string;
  /** Of the file and the options. */
  readonly fingerprint: string;
}

const opened = internal('sync_import_lane_opened').of<object>().withPersonal<{ salt: string }>();
const taken = internal('sync_import_lane_taken').of<Turn>();

/** Its salt keeps a copy of the database from telling whether someone of a given name and birth was imported. */
export const lane = aggregate<Partial<Turn> & { salt?: string }>('import_lane')
  .startsWith(opened, ({ personal }) => ({ ...personal }))
  .on(taken, (state, { data }) => ({ ...state, ...data }));

const laneId = ({ organizationId }: Work, kind: ImportKind) => derivedId(organizationId, 'imports', kind);

/** The import of this very file, if it is under way. It refuses if another is. */
export async function underWay(work: Work, kind: ImportKind, fingerprint: string): Promise<Import | undefined> {
  const turn = await work.find(lane, laneId(work, kind));
  const latest = turn?.importId ? await work.load(fileImport, turn.importId) : undefined;
  if (!latest || latest.finished_at) return undefined;
  if (turn?.fingerprint !== fingerprint) throw refuse('IMPORT_IN_PROGRESS', { import_id: latest.import_id });
  return latest;
}

export async function takeTurn(work: Work, kind: ImportKind, turn: Turn): Promise<void> {
  const id = laneId(work, kind);
  if (!(await work.find(lane, id)))
    await work.append(lane, id, opened({}, { subjectId: id, details: { salt: randomBytes(24).toString('hex') } }));
  await work.append(lane, id, taken(turn));
}

export const saltOf = async (work: Work, kind: ImportKind) => (await work.load(lane, laneId(work, kind))).salt ?? '';

export interface Made {
  readonly recordId: string;
  readonly importId: string;
}

export const noted = internal('sync_record_imported').of<Made>();

export const importedRecord = aggregate<Made>('imported_record').startsWith(noted, ({ data }) => data);
