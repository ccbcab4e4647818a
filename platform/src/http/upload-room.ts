import type { FastifyReply, FastifyRequest } from 'fastify';
import { Refusal } from '../domain/refusal.ts';

const MEBIBYTE = 1024 * 1024;
/** Two of the largest files that any route takes. */
const MAX_BYTES_EACH = 64 * MEBIBYTE;
const MAX_BYTES = 2 * MAX_BYTES_EACH;

/** A file is held in memory until its request is answered. This bounds what one replica holds, and one organization's share. */
export class UploadRoom {
  readonly #byOrganization = new Map<string, number>();
  #total = 0;

  /** A hook for before the body is read. Routes that need no sign-in take only small files, and are limited by rate. */
  readonly admit = async ({ caller, headers, routeOptions }: FastifyRequest, { raw }: FastifyReply): Promise<void> => {
    const organizationId = caller?.member?.organizationId;
    const unstated = headers['transfer-encoding'] ? routeOptions.bodyLimit : 0;
    const bytes = Number(headers['content-length'] ?? unstated);
    // One that is too large is refused as such, unread.
    if (!organizationId || raw.closed || bytes > routeOptions.bodyLimit) return;
    if (this.#total + bytes > MAX_BYTES || this.#heldFor(organizationId) + bytes > MAX_BYTES_EACH)
      throw new Refusal('OVERLOADED', { field: 'body' });
    this.#add(organizationId, bytes);
    raw.once('close', () => this.#add(organizationId, -bytes));
  };

  #heldFor(organizationId: string): number {
    return this.#byOrganization.get(organizationId) ?? 0;
  }

  #add(organizationId: string, bytes: number): void {
    const held = this.#heldFor(organizationId) + bytes;
    this.#total += bytes;
    if (held === 0) this.#byOrganization.delete(organizationId);
    else this.#byOrganization.set(organizationId, held);
  }
}
