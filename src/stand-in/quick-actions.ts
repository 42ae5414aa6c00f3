export interface QuickAction {
  name: string;
  argument: string;
}

const NAMES = `
  add_child add_contacts add_email approve assign assign_reviewer award blocked_by blocks board_move cc
  checkin_reminder clear_health_status clear_weight clone close confidential convert_to_ticket copy_metadata
  create_merge_request done draft due duo_code_review duplicate epic estimate estimate_time health_status
  internal_note iteration label labels link lock merge milestone move page promote_to promote_to_incident publish q
  react ready reassign reassign_reviewer rebase relabel relate remove_child remove_contacts remove_due_date
  remove_email remove_estimate remove_iteration remove_label remove_milestone remove_parent remove_reviewer
  remove_time_estimate remove_time_spent remove_zoom reopen request_changes request_review reviewer run_pipeline
  set_parent severity ship shrug spend spend_time spent status submit_review subscribe summarize_diff tableflip tag
  target_branch timeline title todo type unapprove unassign unassign_reviewer unlabel unlink unlock unsubscribe
  weight wip zoom`;

const COMMAND = new RegExp(`^/(${NAMES.trim().split(/\s+/).join('|')})(?: (.*)|\\s*)$`, 'isu');
const FENCE_OPENING = /^ {0,3}(`{3,}(?!.*`)|~{3,})/s;

/**
 * Splits a text into the commands GitLab might run and the body it would store.
 * It errs towards finding one: only a closed fence shields a line, since versions differ on other containers.
 */
export function extractQuickActions(text: string): { body: string; actions: QuickAction[] } {
  const lines = text.replaceAll('\r', '').split('\n');
  // An indented fence may belong to a list item and one after a tag to an HTML block. Either shifts how the
  // later fences pair up, so a line is shielded only if it is inside a fence on both readings.
  const generous = fencedLines(lines, () => true);
  const strict = fencedLines(lines, (index) => !lines[index]?.startsWith(' ') && !followsHtml(lines, index));
  const actions: QuickAction[] = [];
  const kept = lines.filter((line, index) => {
    const [, name, argument = ''] = COMMAND.exec(line) ?? [];
    if (!name || (generous.has(index) && strict.has(index))) return true;
    actions.push({ name: name.toLowerCase(), argument: argument.trim() });
    return false;
  });
  return { body: kept.join('\n').trimEnd(), actions };
}

function fencedLines(lines: string[], mayOpen: (index: number) => boolean): Set<number> {
  const fenced = new Set<number>();
  for (let start = 0; start < lines.length; start++) {
    const fence = FENCE_OPENING.exec(lines[start] ?? '')?.[1];
    if (!fence || !mayOpen(start)) continue;
    const closing = new RegExp(`^ {0,3}${fence}+[ \\t]*$`);
    const end = lines.findIndex((line, index) => index > start && closing.test(line));
    if (end === -1) break;
    while (start < end) fenced.add(++start);
  }
  return fenced;
}

/** An HTML block runs on to the next blank line. A comment ends where it closes. */
function followsHtml(lines: string[], index: number): boolean {
  const paragraphStart = lines.findLastIndex((line, at) => at < index && line.trim() === '') + 1;
  return lines.slice(paragraphStart, index).some((line) => /^ {0,3}<(?!!--.*-->)/.test(line));
}
