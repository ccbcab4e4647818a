import { Choice, ceScreeningCompleted, Id, Instant, Key, Label, Shape, Text, Version } from '@hearth/contracts';
import { bySite, Fault, type Feature, moduleSetting, notice, plainRows, recordOf, settingOf } from '@hearth/platform';
import { Type } from 'typebox';
import { contact } from '../contacts/contact.ts';
import { ofContact } from '../contacts/names.ts';
import { lead, noteScreening, programTypes, unfitToConvert } from '../leads/lead.ts';
import { collection, command, stateView } from '../toolkit.ts';
import { dispositions, LEAD_AFTER, screen, screening } from './screening.ts';

const { Optional } = Type;

const screeningHours = moduleSetting({
  key: 'ce.screening_hours',
  description: 'How soon after it opens a lead should be screened',
  default: 24,
  minimum: 1,
  maximum: 720,
});

const details = {
  recommended_level_of_care: Optional(Key),
  needs_clinical_escalation: Optional(Type.Boolean()),
  asam_score: Optional(Type.Integer({ minimum: 0, maximum: 24, description: 'Six dimensions of 0 to 4, added up' })),
  clinical_flag_codes: Optional(Type.Array(Key, { maxItems: 20, uniqueItems: true })),
  notes: Optional(Text(10_000)),
};

const screeningEntity = collection(
  Shape({
    screening_id: Id,
    organization_id: Id,
    lead_id: Id,
    contact_id: Id,
    screened_at: Instant,
    screened_by: Id,
    consent_obtained: Type.Boolean(),
    sla_status: Label(['on_time', 'missed']),
    program_type: Optional(Label(programTypes)),
    disposition: Optional(Label(dispositions)),
    ...details,
    version: Version,
  }),
  {
    type: 'ce_screening',
    label: 'Screening',
    path: '/screenings',
    idField: 'screening_id',
    notFound: 'SCREENING_NOT_FOUND',
    permissions: { view: 'ce.screenings.read', update: 'ce.screenings.update' },
    hideable: ['asam_score', 'clinical_flag_codes', 'notes'],
    isSiteAware: true,
    auditsReads: true,
    ...ofContact,
    table: (db) => db.screenings,
    present: plainRows,
    list: { summary: 'List screenings, latest first', filters: { lead_id: Id }, orderBy: [{ screened_at: 'desc' }] },
  },
);

export const screenings: Feature = {
  aggregates: [screening],
  views: [stateView('screenings', screening, (state) => [state])],
  entities: [screeningEntity],
  moduleSettings: [screeningHours],
  notices: [
    notice(ceScreeningCompleted, {
      topic: 'ce_screening_escalated',
      when: { all: [{ field: 'needs_clinical_escalation', operator: 'equals', value: true }] },
      title: 'A screening needs clinical review',
      link: '/ce/screenings/{screening_id}',
      priority: 'high',
      to: { permission: 'ce.screenings.read' },
    }),
  ],
  routes: bySite(
    screeningEntity.list,
    command({
      method: 'POST',
      path: '/screenings',
      summary: 'Screen a lead. With consent, one that may proceed is converted',
      permission: 'ce.screenings.create',
      body: Shape({
        lead_id: Id,
        program_type: Choice(programTypes),
        disposition: Choice(dispositions),
        consent_obtained: Type.Boolean(),
        ...details,
      }),
      status: 201,
      writes: screeningEntity,
      response: screeningEntity.Record,
      async handle({ body: { lead_id, consent_obtained: hasConsent, ...given } }, work) {
        if (!work.userId) throw new Fault('A route ran without a user');
        const [id, after] = [work.newId(), LEAD_AFTER[given.disposition]];
        const result = { screening_id: id, program_type: given.program_type, has_consent: hasConsent, ...after };
        const { state } = await work.execute(lead, lead_id, noteScreening, result);
        // Said now, while the screener still has the person on the line.
        const refusal =
          hasConsent && after.status !== 'closed' && unfitToConvert(await work.load(contact, state.contact_id));
        if (refusal) throw refusal;
        const findings = { needs_clinical_escalation: false, clinical_flag_codes: [], ...given };
        const targetHours = await settingOf(work, screeningHours);
        return recordOf(
          work,
          await work.start(screening, id, screen, {
            id,
            lead: state,
            by: work.userId,
            hasConsent,
            findings,
            targetHours,
          }),
        );
      },
    }),
  ),
};
