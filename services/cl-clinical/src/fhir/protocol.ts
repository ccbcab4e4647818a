import type { Dialect } from '@hearth/platform';
import type {
  Bundle,
  CapabilityStatement,
  OperationOutcome,
  OperationOutcomeIssue,
  Resource,
} from '@medplum/fhirtypes';
import { profiles } from './resources.ts';

const ISSUE_OF: Readonly<Record<number, OperationOutcomeIssue['code']>> = {
  400: 'invalid',
  401: 'security',
  403: 'forbidden',
  404: 'not-found',
  410: 'deleted',
  422: 'too-costly',
  429: 'throttled',
  503: 'transient',
};

export const fhir: Dialect = {
  contentType: 'application/fhir+json',
  errorOf: (status, { error }): OperationOutcome => ({
    resourceType: 'OperationOutcome',
    issue: [
      {
        severity: 'error',
        code: ISSUE_OF[status] ?? 'exception',
        details: { coding: [{ system: 'urn:hearth:error', code: error.code }], text: error.message },
        diagnostics: error.details && JSON.stringify(error.details),
      },
    ],
  }),
};

export function searchset(resources: readonly Resource[], notice: string | undefined, now: string): Bundle {
  const matches = resources.map((resource) => ({
    fullUrl: `urn:uuid:${resource.id}`,
    resource,
    search: { mode: 'match' } as const,
  }));
  const outcome: OperationOutcome = {
    resourceType: 'OperationOutcome',
    issue: [{ severity: 'information', code: 'informational', details: { text: notice } }],
  };
  const entry = [...matches, ...(notice ? [{ resource: outcome, search: { mode: 'outcome' } as const }] : [])];
  // FHIR's JSON has no empty lists.
  return {
    resourceType: 'Bundle',
    type: 'searchset',
    timestamp: now,
    total: resources.length,
    entry: entry.length > 0 ? entry : undefined,
  };
}

export const searchable = ['Condition', 'MedicationRequest', 'AllergyIntolerance', 'Observation'] as const;

export const capabilities: CapabilityStatement = {
  resourceType: 'CapabilityStatement',
  status: 'active',
  date: '2026-12-21',
  kind: 'instance',
  software: { name: 'Hearth' },
  implementation: { description: "Reads one organization's charts, under its patients' consents" },
  fhirVersion: '4.0.1',
  format: ['json'],
  rest: [
    {
      mode: 'server',
      security: { description: 'A bearer token or API key that holds cl.fhir.read' },
      resource: [
        {
          type: 'Patient',
          supportedProfile: [profiles.Patient],
          interaction: [{ code: 'read' }],
          operation: [{ name: 'everything', definition: 'http://hl7.org/fhir/OperationDefinition/Patient-everything' }],
        },
        ...searchable.map((type) => ({
          type,
          supportedProfile: type === 'Condition' || type === 'MedicationRequest' ? [profiles[type]] : undefined,
          interaction: [{ code: 'search-type' as const }],
          searchParam: [{ name: 'patient', type: 'reference' as const }],
        })),
      ],
    },
  ],
};
