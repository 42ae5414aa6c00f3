import { guideSections, type Section, type Style, unmetSections } from '../answer/guide/sections.js';
import type { Snapshot } from '../gitlab/snapshot.js';
import type { Report } from '../review/report.js';
import { issueLink, placeLink } from './links.js';
import { code, prose } from './markdown.js';

/** What an issue still asks for stands in the open, and the guide is folded. */
export function guideBlocks({ guide, unmet }: Report, { mergeRequest, refs }: Snapshot): string[] {
  const style: Style = {
    code,
    prose,
    place: (spot) => placeLink(mergeRequest, refs.head_sha, spot),
    issue: (iid) => issueLink(mergeRequest, iid),
  };
  const folded = guideSections(guide, style).map(blockOf);
  return [
    ...unmetSections(unmet, style).map(blockOf),
    ...(folded.length > 0 ? ["<details><summary>Reviewer's guide</summary>", ...folded, '</details>'] : []),
  ];
}

function blockOf({ heading, items }: Section): string {
  return `**${heading}**\n\n${items.map((item) => `- ${item}`).join('\n')}`;
}
