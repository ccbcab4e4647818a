import { clearinghouseEraReceived, errors } from '@hearth/contracts';
import {
  addMinutes,
  aggregate,
  derivedId,
  internal,
  type Job,
  published,
  Refusal,
  type Row,
  refuse,
  type Work,
} from '@hearth/platform';
import type { inbound_filesModel } from '../../prisma/generated/models.ts';
import { batch, fail } from '../batches/batch.ts';
import { fileOf } from '../batches/file.ts';
import { markSent, sendAgain, sendBatch } from '../batches/sending.ts';
import { MAX_FILE_BYTES, readFile, takeIn } from '../inbound/intake.ts';
import { withData } from '../patients/patient.ts';
import { type Db, job } from '../toolkit.ts';
import { clearinghouse, noteContact, restarted } from './clearinghouse.ts';
import { deliver, fetchFile, TransferFailed, withSftp } from './sftp.ts';

const POLL_MINUTES = 15;
const NEEDS_A_PERSON = ['DIAGNOSES_NOT_DISCLOSABLE', 'NO_CLAIMS_READY', 'PERSON_ERASED'];
const MAX_LISTED = 5000;
const MAX_FILES_IN_POLL = 100;

type InboundFile = Row<inbound_filesModel>;

const seen = internal('pm_inbound_file_seen').of<Pick<InboundFile, 'clearinghouse_id' | 'name'>>();
export const handled = internal('pm_inbound_file_handled').of<Pick<InboundFile, 'status' | 'problem'>>();
const eraReceived = published(clearinghouseEraReceived);

/** Its id comes from its name, size and time. Files stay on the server, and one that changes is read again. */
export const inboundFile = aggregate<InboundFile>('inbound_file', { notFound: 'INBOUND_FILE_NOT_FOUND' })
  .startsWith(seen, ({ streamId, data, recordedAt }) => ({
    file_id: streamId,
    ...data,
    status: 'seen',
    seen_at: recordedAt,
  }))
  .on(handled, withData)
  .on(eraReceived);

/** A failed transfer, as a value. */
function failure(error: unknown): TransferFailed {
  if (error instanceof TransferFailed) return error;
  throw error;
}

export const send = job<{ batchId: string }>(sendBatch.name, async ({ batchId }, context) => {
  const { inspect, api, finish } = context;
  const { status, clearinghouse_id: id } = await inspect(({ load }) => load(batch, batchId));
  if (status !== 'created' || !id) return;
  const giveUp = (work: Work, error_code: string) =>
    work.execute(batch, batchId, fail, { status: 'failed', error_code });

  const file = await fileOf(inspect, await api(), batchId).catch((error: unknown) => {
    if (error instanceof Refusal) return error;
    throw error;
  });
  if (file instanceof Refusal) return finish((work) => giveUp(work, file.code));

  const server = await inspect(({ load }) => load(clearinghouse, id));
  const result = await withSftp(context, server, (client) => deliver(client, server.outbox_path, file)).catch(failure);
  await finish(async (work) => {
    await work.execute(clearinghouse, id, noteContact, result?.code);
    if ((await work.load(batch, batchId)).status === 'created')
      await (result ? giveUp(work, result.code) : markSent(work, batchId));
  });
});

export const fetchInbound = job<{ fileId: string }>('fetch_inbound_file', async ({ fileId }, context) => {
  const { inspect, finish } = context;
  const { name, status, clearinghouse_id } = await inspect(({ load }) => load(inboundFile, fileId));
  if (status !== 'seen') return;
  const server = await inspect(({ load }) => load(clearinghouse, clearinghouse_id));
  const bytes = await withSftp(context, server, (client) =>
    fetchFile(client, server.inbox_path, name, MAX_FILE_BYTES),
  ).catch(failure);
  if (bytes instanceof TransferFailed)
    return finish(({ append }) => append(inboundFile, fileId, handled({ status: 'unfetched', problem: bytes.code })));
  try {
    if (bytes.length > MAX_FILE_BYTES) throw refuse('BODY_TOO_LARGE');
    const contents = readFile(bytes);
    await finish(async (work) => {
      const receipts = (await takeIn(work, contents)).flatMap(({ remittance, is_repeat }) =>
        remittance && !is_repeat ? remittance : [],
      );
      const news = receipts.map(({ remittance_id, claim_count, paid_cents }) =>
        eraReceived({ era_file_id: remittance_id, batch_id: fileId, claim_count, total_paid: paid_cents }),
      );
      await work.append(inboundFile, fileId, handled({ status: 'read' }), ...news);
    });
  } catch (error) {
    if (!(error instanceof Refusal) || errors[error.code][0] >= 500) throw error;
    await finish(({ append }) => append(inboundFile, fileId, handled({ status: 'refused', problem: error.message })));
  }
});

async function noteFiles(
  work: Work,
  clearinghouse_id: string,
  listed: readonly { name: string; size: number; modifyTime: number }[],
) {
  const files = await Promise.all(
    listed.map(async ({ name, size, modifyTime }) => {
      const fileId = derivedId(clearinghouse_id, name, size, modifyTime);
      return { fileId, name, known: await work.find(inboundFile, fileId) };
    }),
  );
  const wanted = files.filter(({ known }) => !known || known.status === 'unfetched').slice(0, MAX_FILES_IN_POLL);
  for (const [turn, { fileId, name }] of wanted.entries()) {
    await work.append(inboundFile, fileId, seen({ clearinghouse_id, name }));
    // A second apart, oldest first: a reversal should find its payment, and the server should not be flooded.
    work.schedule(fetchInbound, { fileId }, addMinutes(work.now, turn / 60));
  }
}

interface Poll {
  readonly id: string;
  readonly round: number;
}

export const poll: Job<Poll, Db> = job<Poll>('poll_clearinghouse', async ({ id, round }, context) => {
  const server = await context.inspect(({ load }) => load(clearinghouse, id));
  if (!server.is_active || server.round !== round) return;
  const listing = await withSftp(context, server, (client) => client.list(server.inbox_path)).catch(failure);
  const unsent = await context.read((db) =>
    db.batches.findMany({ where: { status: 'failed', clearinghouse_id: id }, take: MAX_FILES_IN_POLL }),
  );
  await context.finish(async (work) => {
    work.schedule(poll, { id, round }, addMinutes(work.now, POLL_MINUTES));
    await work.execute(clearinghouse, id, noteContact, listing instanceof TransferFailed ? listing.code : undefined);
    if (listing instanceof TransferFailed) return;
    const files = listing.filter(
      ({ type, name }) => type === '-' && /^[^./][^/\p{C}]{0,254}$/u.test(name) && !/\.(part|tmp)$/i.test(name),
    );
    await noteFiles(
      work,
      id,
      files
        .sort((one, other) => one.modifyTime - other.modifyTime || one.name.localeCompare(other.name))
        .slice(-MAX_LISTED),
    );
    for (const { batch_id, error_code } of unsent)
      if (!NEEDS_A_PERSON.includes(error_code ?? '')) await sendAgain(work, batch_id);
  });
});

export async function pollNow(work: Work, id: string) {
  const round = (await work.load(clearinghouse, id)).round + 1;
  work.schedule(poll, { id, round });
  return work.append(clearinghouse, id, restarted({ round }));
}
