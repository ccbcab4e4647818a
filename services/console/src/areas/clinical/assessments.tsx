import { Input, NativeSelect, SimpleGrid } from '@mantine/core';
import type { InputProps } from '../../blocks/form/field-options.ts';
import { Action, DetailPage, Facts, humanize, List, Loaded, Panel, useApi } from '../../blocks/index.ts';
import { author, confirming, type OfChart, Part2Notice, part2, patient, protecting, recorded } from './parts.tsx';

const INSTRUMENTS = {
  phq9: {
    name: 'PHQ-9',
    items: ['Interest', 'Mood', 'Sleep', 'Energy', 'Appetite', 'Self-worth', 'Concentration', 'Movement', 'Self-harm'],
  },
  gad7: {
    name: 'GAD-7',
    items: ['Nervousness', 'Control of worry', 'Extent of worry', 'Relaxing', 'Restlessness', 'Irritability', 'Fear'],
  },
};

const frequencies = ['Not at all', 'Several days', 'More than half the days', 'Nearly every day'].map(
  (label, points) => ({ value: String(points), label }),
);

/** No item starts with an answer, so that none is scored unasked. */
function Answers({ items, label, value, error, onChange }: InputProps & { items: string[] }) {
  const given: unknown[] = Array.isArray(value) ? value : [];
  const answer = (index: number, text: string) =>
    onChange(items.map((_, at) => (at !== index ? given[at] : text ? Number(text) : undefined)));
  return (
    <Input.Wrapper label={label} labelElement="div" error={error}>
      <SimpleGrid cols={{ base: 1, sm: 3 }}>
        {items.map((item, index) => (
          <NativeSelect
            key={item}
            label={`${index + 1}. ${item}`}
            required
            data={[{ value: '', label: '' }, ...frequencies]}
            value={typeof given[index] === 'number' ? String(given[index]) : ''}
            onChange={({ target }) => answer(index, target.value)}
          />
        ))}
      </SimpleGrid>
    </Input.Wrapper>
  );
}

const Score = ({ chart_id, code }: OfChart & { code: keyof typeof INSTRUMENTS }) => (
  <Action
    of="POST /cl/assessments"
    label={`Score ${INSTRUMENTS[code].name}`}
    size="xl"
    fixed={{ chart_id, instrument_code: code }}
    only={['answers']}
    fields={{
      answers: {
        label: 'Over the last two weeks',
        isWide: true,
        input: (props) => <Answers {...props} items={INSTRUMENTS[code].items} />,
      },
    }}
  />
);

const intakeLink = ({ intake_id }: { intake_id: string }) => `/cl/intakes/${intake_id}`;

const intakeFields = (chart_id: string) => ({
  ...protecting,
  appointment_id: { query: { patient_id: chart_id } },
  sdoh_screening_id: { label: 'Social-needs screening', query: { chart_id } },
  recommended_level_of_care: { help: 'A code, such as iop' },
});

export const AssessmentsOf = (chart: OfChart) => (
  <>
    <List
      of="GET /cl/intakes"
      title="Intakes"
      query={chart}
      columns={[recorded, author, 'status', part2]}
      link={intakeLink}
      empty="No intake"
      actions={
        <Action
          of="POST /cl/intakes"
          label="Begin intake"
          size="xl"
          fixed={chart}
          fields={intakeFields(chart.chart_id)}
          goTo={intakeLink}
        />
      }
    />
    <List
      of="GET /cl/assessments"
      title="Scores"
      query={chart}
      columns={[
        recorded,
        {
          label: 'Instrument',
          value: (row) => (row.instrument_code === 'phq9' ? INSTRUMENTS.phq9 : INSTRUMENTS.gad7).name,
        },
        'score',
        'severity',
        { field: 'has_self_harm_answer', label: 'Thoughts of self-harm' },
      ]}
      empty="No scores"
      actions={
        <>
          <Score {...chart} code="phq9" />
          <Score {...chart} code="gad7" />
        </>
      }
    />
    <List
      of="GET /cl/sdoh-screenings"
      title="Social-needs screenings"
      query={chart}
      columns={[recorded, author, 'needs']}
      empty="Not screened yet"
      actions={<Action of="POST /cl/sdoh-screenings" label="Screen" size="md" fixed={chart} />}
    />
    <List
      of="GET /cl/social-referrals"
      title="Social referrals"
      query={chart}
      columns={['need', 'agency', 'status', part2]}
      empty="No referrals"
      rowActions={({ social_referral_id: id, status, agency }) =>
        !['connected', 'declined'].includes(status) && (
          <Action
            of="POST /cl/social-referrals/{id}/follow"
            label="Follow up"
            size="md"
            path={{ id }}
            initial={{ agency }}
          />
        )
      }
    />
  </>
);

const Elements = ({ id }: { id: string }) => (
  <Panel title="What the jurisdiction requires">
    <Loaded query={useApi('GET /cl/intakes/{id}/elements', { path: { id } })}>
      {(elements) => (
        <Facts
          record={{}}
          facts={Object.entries(elements).map(([name, isMet]) => ({
            label: humanize(name),
            value: () => (isMet ? 'done' : 'due'),
            as: 'status',
          }))}
        />
      )}
    </Loaded>
  </Panel>
);

const histories = [
  'chief_complaint',
  'history_of_present_illness',
  'medical_history',
  'mental_health_history',
  'substance_use_history',
  'social_history',
] as const;

export const Intake = () => (
  <DetailPage
    of="GET /cl/intakes/{id}"
    title={(intake, nameOf) => nameOf('chart_id', intake.chart_id)}
    facts={[
      patient,
      author,
      'finalized_at',
      'preliminary_diagnoses',
      'recommended_level_of_care',
      ...histories.map((field) => ({ field, isWide: true })),
    ]}
    actions={(intake) =>
      intake.status === 'draft' && (
        <>
          <Action
            of="PATCH /cl/intakes/{id}"
            label="Edit"
            size="xl"
            record={intake}
            fields={intakeFields(intake.chart_id)}
          />
          <Action
            of="POST /cl/intakes/{id}/finalize"
            label="Finalize"
            record={intake}
            isPrimary
            goTo={() => `/cl/charts/${intake.chart_id}`}
            {...confirming}
          />
        </>
      )
    }
  >
    {(intake) => (
      <>
        <Part2Notice notice={intake.notice} />
        <Elements id={intake.intake_id} />
      </>
    )}
  </DetailPage>
);
