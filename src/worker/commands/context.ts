import type { MergeRequestApi } from '../../gitlab/merge-request-api.js';
import type { User } from '../../gitlab/schemas.js';
import type { ReplyMarker } from '../../notes/conversation/replies.js';
import type { Request } from '../../notes/conversation/requests.js';
import type { Job, JobAddress } from '../../queue/jobs.js';
import type { Bot } from '../bot.js';

/** A request that is being carried out. */
export interface CommandContext extends Request {
  bot: Bot;
  self: User;
  address: JobAddress;
  api: MergeRequestApi;
  signal: AbortSignal;
}

/** A command's part of the one reply that its comment gets. */
export interface Result {
  blocks: (string | false)[];
  marks?: Omit<ReplyMarker, 'noteId'>;
  /** Queued once the reply is there for it to read. */
  followUp?: Job;
}
