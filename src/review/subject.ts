import type { SourceFile } from '../code/source-file.js';
import { planCallers, planUnits } from '../code/units/plan.js';
import { once } from '../config/once.js';
import type { Subject } from '../finders/finder.js';
import type { Change } from '../repository/change.js';
import type { Team } from '../team/team.js';

export function subjectOf(change: Change, files: readonly SourceFile[], team: Team): Subject {
  const callers = once(() => planCallers(files, change));
  const units = once(async () => planUnits(files, change, await callers()));
  return { change, files, team, callers, units };
}
