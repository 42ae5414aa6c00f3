import type { Trial } from '../store/trials.js';
import { GRADE_NAMES, GRADE_NOTICES, pinnedGrade, type Trust } from './trust.js';

export interface Standing {
  /** The grade, or `untried`. */
  label: string;
  needsAttention: boolean;
  detail: string;
}

/** What `doctor` and the dashboard say of a model, whose trial this is. */
export function standingOf(setting: Trust['setting'], trial: Trial | undefined): Standing {
  const verdict = trial?.verdict;
  const pinned = pinnedGrade(setting);
  if (pinned) {
    const tried = verdict ? ` The trial graded the model "${GRADE_NAMES[verdict.grade]}". ${verdict.basis}` : '';
    const detail = `FINDER_READ_THROUGH pins the grade "${GRADE_NAMES[pinned]}".${tried}`;
    const isOverruled = verdict !== undefined && pinned === 'threads' && verdict.grade !== pinned;
    return { label: GRADE_NAMES[pinned], needsAttention: isOverruled, detail };
  }
  if (verdict) {
    const { grade, basis } = verdict;
    return {
      label: GRADE_NAMES[grade],
      needsAttention: grade !== 'threads',
      detail: `${GRADE_NOTICES[grade]} ${basis}`,
    };
  }
  const detail = trial
    ? `The model is untried. Its trial has begun; cases done: ${trial.results.length}.`
    : GRADE_NOTICES.untried;
  return { label: 'untried', needsAttention: true, detail };
}
