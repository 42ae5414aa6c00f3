import type { Answer, Citation, Origin } from '../../answer/question.js';
import type { Snapshot } from '../../gitlab/snapshot.js';
import { issueLink, placeLink } from '../links.js';
import { code, link, prose } from '../markdown.js';

type Version = Pick<Snapshot, 'mergeRequest' | 'refs'>;

/** The first block is the answer itself, unless the model's words are doubtful. */
export function answerBlocks(answer: Answer, version: Version, model: string, isDoubtful = false): string[] {
  const commit = code(version.refs.head_sha.slice(0, 8));
  const list = (citations: readonly Citation[]): string =>
    citations.map((citation) => `- ${citationItem(citation, version)}`).join('\n');
  if (answer.kind === 'answered' && isDoubtful) {
    return [
      `These places may hold the answer, at ${commit}:`,
      list(answer.citations),
      `**Doubtful:** ${prose(answer.text)}`,
      `Those words are by ${code(model)}, which has not passed its trial. Go by the links, which are checked.`,
    ];
  }
  if (answer.kind === 'answered') {
    return [
      prose(answer.text),
      list(answer.citations),
      `The links are checked against ${commit}. The answer is by ${code(model)}, which can be wrong.`,
    ];
  }
  const { unknownNames, leads, read } = answer;
  if (leads.length > 0)
    return ['I found no evidence for a firm answer.', `This may bear on it, at ${commit}:`, list(leads)];
  if (unknownNames.length > 0)
    return [
      `I cannot answer that: a search of the project at ${commit} finds no ${unknownNames.map(code).join(' or ')}.`,
    ];
  return [
    'I found no evidence for an answer.',
    [
      read.length > 0
        ? `At ${commit} I read parts of ${read.map((origin) => originLink(origin, version)).join(', ')}.`
        : [],
      'It helps to name a file or a function.',
    ]
      .flat()
      .join(' '),
  ];
}

function citationItem({ origin, line }: Citation, version: Version): string {
  if (origin.kind === 'log') return `${originLink(origin, version)}: ${code(line.text)}`;
  if (origin.kind !== 'file') return `${originLink(origin, version)}: "${prose(line.text)}"`;
  const { mergeRequest, refs } = version;
  const isRemoved = line.kind === 'removed';
  const [sha, path] = isRemoved ? [refs.base_sha, origin.oldPath] : [refs.head_sha, origin.path];
  const place = placeLink(mergeRequest, sha, { path, line: line.number });
  return `${place}${isRemoved ? ', before this change' : ''}: ${code(line.text)}`;
}

function originLink(origin: Origin, { mergeRequest, refs }: Version): string {
  if (origin.kind === 'file') return placeLink(mergeRequest, refs.head_sha, origin);
  if (origin.kind === 'issue') return issueLink(mergeRequest, origin.iid);
  if (origin.kind === 'log') return link(`the log of ${code(origin.job)}`, origin.url);
  return 'the description';
}
