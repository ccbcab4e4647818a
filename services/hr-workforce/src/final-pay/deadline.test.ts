import { FEDERAL, resolveJurisdiction } from '@hearth/contracts';
import { expect, test } from 'vitest';
import { finalPayDue, USUAL_CALENDAR } from './deadline.ts';

const rules = { AZ: resolveJurisdiction({ organization: { program_code: 'az-ahcccs' } }), US: FEDERAL };

// 2 March 2026 is a Monday. Payday is five days after a period.
test.each([
  ['AZ', 'semimonthly', 'involuntary', '2026-03-02', '2026-03-11', 'working_days'],
  ['AZ', 'semimonthly', 'end_contract', '2026-03-07', '2026-03-17', 'working_days'],
  ['AZ', 'weekly', 'involuntary', '2026-03-02', '2026-03-11', 'working_days'],
  ['AZ', 'weekly', 'involuntary', '2026-03-06', '2026-03-15', 'end_of_next_period'],
  ['AZ', 'semimonthly', 'voluntary', '2026-03-15', '2026-03-20', 'regular_payday'],
  ['AZ', 'semimonthly', 'retirement', '2026-03-16', '2026-04-05', 'regular_payday'],
  ['AZ', 'biweekly', 'voluntary', '2026-02-20', '2026-03-06', 'regular_payday'],
  ['AZ', 'monthly', 'voluntary', '2026-02-10', '2026-03-05', 'regular_payday'],
  ['US', 'semimonthly', 'involuntary', '2026-03-02', '2026-03-20', 'regular_payday'],
])(
  'in %s, paid %s, a leaving that is %s on %s is paid by %s',
  (state, frequency, termination_type, termination_date, due_date, basis) => {
    const calendar = { ...USUAL_CALENDAR, frequency, period_start_date: '2026-03-02' };
    expect(finalPayDue({ termination_date, termination_type }, calendar, rules[state].compliance)).toEqual({
      due_date,
      basis,
    });
  },
);
