import type { MergeRequest, Note, User } from '../../src/stand-in/stand-in.js';
import { DEFECT_NAME } from './defects.js';

export interface DefectThread {
  id: string;
  /** Of the planted defect. Undefined for a thread on any other line. */
  name: string | undefined;
  isOpen: boolean;
  botReplies: number;
}

/** The bot's threads, each known by the code that it is anchored to, and not by the bot's words or markers. */
export function defectThreadsOf(mr: MergeRequest, bot: User): DefectThread[] {
  return mr.discussions.flatMap(({ id, notes: [first, ...replies] }) => {
    if (first?.author.id !== bot.id || !first.position) return [];
    const name = DEFECT_NAME.exec(lineAt(mr, first.position))?.[0];
    const botReplies = replies.filter(({ author }) => author.id === bot.id).length;
    return [{ id, name, isOpen: !first.resolved, botReplies }];
  });
}

function lineAt({ project }: MergeRequest, position: NonNullable<Note['position']>): string {
  const file = project.repository.find(position.head_sha)?.tree.get(position.new_path ?? '');
  return file?.content.toString().split('\n')[(position.new_line ?? 0) - 1] ?? '';
}
