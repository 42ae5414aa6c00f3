import type { MergeRequestApi } from '../../gitlab/merge-request-api.js';
import type { User } from '../../gitlab/schemas.js';
import type { ReplyMarker } from '../../notes/replies.js';
import type { Request } from '../../notes/requests.js';
import type { JobAddress } from '../../queue/jobs.js';
import type { Bot } from '../bot.js';

/** A request that is being carried out. */
export interface CommandContext extends Request {
  bot: Bot;
  self: User;
  address: JobAddress;
  api: MergeRequestApi;
  signal: AbortSignal;
  /** Once at most: a request with a reply is done. */
  reply(blocks: readonly (string | false)[], marks?: Omit<ReplyMarker, 'noteId'>): Promise<void>;
}
