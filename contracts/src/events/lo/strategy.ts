import { eventsOf } from '../../define/event.ts';
import { date, optional, uuid } from '../../define/fields.ts';

const event = eventsOf('lo', 'lo_events');

export const visionUpdated = event('vision_updated', "The organization's vision was revised.", { vision_id: uuid });

export const strategicGoalCreated = event('strategic_goal_created', 'A long-range goal was set.', {
  strategic_goal_id: uuid,
});

export const rockCreated = event('rock_created', 'Someone took on a priority for the quarter.', {
  rock_id: uuid,
  owner_id: uuid,
  strategic_goal_id: optional(uuid),
});

export const rockCompleted = event('rock_completed', 'A priority for the quarter was achieved.', {
  rock_id: uuid,
  completed_date: date,
  owner_id: uuid,
  strategic_goal_id: optional(uuid),
});

export const scorecardUpdated = event('scorecard_updated', 'A scorecard has new figures.', { scorecard_id: uuid });

export const metricThresholdBreached = event('metric_threshold_breached', 'A figure on a scorecard is off target.', {
  scorecard_id: uuid,
  metric_id: uuid,
  period_start: date,
  owner_id: uuid,
});
