import {
  Action,
  Chart,
  DetailPage,
  ExportCsv,
  humanize,
  List,
  ListPage,
  Panel,
  ReportPage,
  Table,
  useToday,
} from '../../blocks/index.ts';

const link = ({ campaign_id }: { campaign_id: string }) => `/ce/campaigns/${campaign_id}`;
const restriction = { field: 'fund_type', label: 'Restriction' } as const;
const giftColumns = [
  { field: 'donation_date', label: 'Date' },
  { field: 'contact_id', label: 'Donor' },
  restriction,
  'payment_method',
  'amount',
] as const;

const RecordGift = ({ campaign_id }: { campaign_id?: string }) => (
  <Action
    of="POST /ce/donations"
    label="Record gift"
    isPrimary
    initial={{ campaign_id, donation_date: useToday() }}
    only={[
      'contact_id',
      'campaign_id',
      'amount',
      'donation_date',
      'fund_type',
      'purpose',
      'payment_method',
      'payment_reference',
      'is_anonymous',
      'notes',
    ]}
    fields={{
      contact_id: { label: 'Donor' },
      fund_type: { label: restriction.label, help: "By default, the campaign's" },
    }}
  />
);

export const Campaigns = () => (
  <ListPage
    of="GET /ce/campaigns"
    columns={['name', restriction, 'start_date', 'completion_date', 'goal_amount', 'total_raised']}
    link={link}
    actions={
      <Action
        of="POST /ce/campaigns"
        label="Launch campaign"
        isPrimary
        initial={{ start_date: useToday() }}
        only={['name', 'fund_type', 'goal_amount', 'start_date']}
        fields={{ fund_type: { label: restriction.label } }}
        goTo={link}
      />
    }
  />
);

export function Campaign() {
  const today = useToday();
  return (
    <DetailPage
      of="GET /ce/campaigns/{id}"
      title={({ name }) => name}
      facts={[
        restriction,
        'start_date',
        'completion_date',
        'goal_amount',
        'total_raised',
        { field: 'donation_count', label: 'Gifts' },
      ]}
      actions={(campaign) =>
        !campaign.completion_date && (
          <>
            <Action
              of="POST /ce/campaigns/{id}/complete"
              label="Complete"
              record={campaign}
              initial={{ completion_date: today }}
              size="md"
            />
            <RecordGift campaign_id={campaign.campaign_id} />
          </>
        )
      }
    >
      {({ campaign_id }) => (
        <List of="GET /ce/donations" title="Gifts" query={{ campaign_id }} columns={giftColumns} empty="No gifts yet" />
      )}
    </DetailPage>
  );
}

export const Donations = () => (
  <ListPage
    of="GET /ce/donations"
    columns={giftColumns}
    filters={['fund_type', 'campaign_id']}
    actions={<RecordGift />}
  />
);

const totals = [restriction, 'donations', 'amount'] as const;

export const ByFund = () => (
  <ReportPage of="GET /ce/reports/giving" filters={['from', 'to']}>
    {({ rows }) => (
      <>
        <Panel title="Given">
          <Chart
            label="Gifts by restriction"
            as="money"
            rows={rows}
            x={(row) => humanize(row.fund_type)}
            series={[{ label: 'Given', value: (row) => row.amount }]}
          />
        </Panel>
        <Panel title="Figures" isFlush actions={<ExportCsv name="giving" rows={rows} columns={totals} />}>
          <Table rows={rows} columns={totals} />
        </Panel>
      </>
    )}
  </ReportPage>
);
