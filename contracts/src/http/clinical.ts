import { type Static, Type } from 'typebox';
import { Id, Instant, IsoDate, Label, Shape } from './shapes.ts';

// What other services ask of cl-clinical, under /api/v1/cl/service. A chart has its patient's id.

const { Optional } = Type;

/** ICD-10-CM, with its dot. */
export const DiagnosisCode = Type.String({ pattern: '^[A-Z]\\d[0-9A-Z](\\.[0-9A-Z]{1,4})?$', examples: ['F41.1'] });

/** `GET /notes/{id}`: a signed note, without anything clinical. A `peer_encounter_id` and a `generation_id` are note ids. */
export const SignedService = Shape({
  note_id: Id,
  patient_id: Id,
  provider_id: Id,
  encounter_id: Optional(Id),
  site_id: Optional(Id),
  service_date: IsoDate,
  duration_minutes: Type.Integer(),
  place_of_service: Type.String(),
  is_telehealth: Type.Boolean(),
});
export type SignedService = Static<typeof SignedService>;

/**
 * `POST /diagnosis-disclosures`: the diagnoses for a claim. Ask each time that they are about to leave, and keep no
 * copy that outlives a revocation. Without notes, they are the active problems.
 */
export const DiagnosisRequest = Shape({
  patient_id: Id,
  payer_id: Id,
  note_ids: Optional(Type.Array(Id, { maxItems: 50 })),
});
export type DiagnosisRequest = Static<typeof DiagnosisRequest>;

export const DiagnosisDisclosure = Shape({
  /** If not, there are no codes, and the claim must wait for the patient's consent. */
  allowed: Type.Boolean(),
  /** The principal one first. */
  diagnosis_codes: Type.Array(Type.String()),
  /** These two are set if a code is protected. The notice must go with it. */
  disclosure_id: Optional(Id),
  notice: Optional(Type.String()),
});
export type DiagnosisDisclosure = Static<typeof DiagnosisDisclosure>;

export const residentialStatuses = ['pending', 'clinically_active', 'discharged', 'cancelled'] as const;

/** `GET /bhrf-episodes/{id}/context`, by the id of housing's stay. */
export const ResidentialEpisodeContext = Shape({
  status: Label(residentialStatuses),
  /** Null until it is determined, and without consent. */
  locValue: Type.Unsafe<string | null>({ type: ['string', 'null'] }),
  assessmentCompleted: Type.Boolean(),
  assessmentDueDate: Instant,
  initialPlanDueDate: Instant,
  notice: Optional(Type.String()),
});
export type ResidentialEpisodeContext = Static<typeof ResidentialEpisodeContext>;
