import { createReviewer } from '../../src/cli/wiring.js';
import { loadSettings } from '../../src/config/settings.js';
import { changeOfCase } from '../../src/eval/cases.js';
import { reviewChange } from '../../src/review/review.js';
import { selectFiles } from '../../src/review/select-files.js';
import { subjectOf } from '../../src/review/subject.js';

/** A file is [before, after], or its text if it does not change. */
export function changeOf(files) {
  const entries = Object.entries(files).map(([path, text]) => {
    const [before, after] = Array.isArray(text) ? text : [text, text];
    return { path, before, after };
  });
  const search = async (word) => entries.filter(({ after }) => after.includes(word)).map(({ path }) => path);
  const change = changeOfCase({ title: 'A change', files: entries });
  return { ...change, head: { ...change.head, search } };
}

export async function unitsOf(files) {
  const change = changeOf(files);
  const selected = (await selectFiles(change)).files;
  return subjectOf(change, selected, { ignore: [] }).units();
}

export function reviewOf(files, settings) {
  return reviewChange(
    changeOf(files),
    createReviewer(loadSettings({ FINDER_ANALYZERS: 'false', ...settings }), () => {}),
  );
}
