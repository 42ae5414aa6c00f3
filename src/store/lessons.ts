import { createHash } from 'node:crypto';
import { z } from 'zod';
import type { Logger } from '../config/logger.js';
import { type Entries, entriesOn } from './entries.js';
import type { Shelves } from './shelves.js';

export const DISMISSALS_TO_MUTE = 3;
const VERDICTS_PER_KIND = 200;
const MAX_MUTES = 10_000;
const MAX_THUMBS = 20_000;
const THUMBS_KEPT_MS = 30 * 24 * 3_600_000;
const TEN_YEARS_MS = 3650 * 24 * 3_600_000;

const webUrl = z.url({ protocol: /^https?$/ });

const opinionSchema = z.enum(['accepted', 'dismissed']);

const verdictSchema = z.object({
  threadId: z.string(),
  opinion: opinionSchema,
  /** It led to a mute that someone undid. */
  isSpent: z.boolean().default(false),
  title: z.string(),
  url: webUrl,
});
type Verdict = z.infer<typeof verdictSchema>;
export type Opinion = Verdict['opinion'];

/** What the thumbs of people with at least that access level said, when the note had that `updated_at`. */
const thumbsSchema = z.object({ updatedAt: z.string(), leastLevel: z.number(), opinion: opinionSchema.optional() });

const kindSchema = z.object({ projectId: z.number(), finder: z.string(), kind: z.string() });
/** A kind of finding within one project. */
export type Kind = z.infer<typeof kindSchema>;

const muteSchema = kindSchema.extend({
  key: z.string(),
  project: z.string(),
  title: z.string(),
  /** The threads whose dismissal muted it. */
  urls: z.array(webUrl),
  since: z.number(),
});
export type Mute = z.infer<typeof muteSchema>;

/** What people have said of the bot's findings, and what is muted for it. */
export interface Lessons {
  /** Each thread counts once, by what was last said of it. With no opinion it no longer counts. */
  learn(kind: Kind, thread: JudgedThread): Promise<void>;
  /** By note id. It only saves requests, so an entry may be lost. */
  thumbs: Entries<z.infer<typeof thumbsSchema>>;
  /** Of all projects, the newest first. */
  mutes(): Promise<Mute[]>;
  /** The count starts again from nothing. Undefined when there is no such mute. */
  undo(key: string): Promise<Mute | undefined>;
}

export interface JudgedThread extends Pick<Verdict, 'threadId' | 'title' | 'url'> {
  opinion: Opinion | undefined;
  /** The project's path. */
  project: string;
}

export function lessonsOn(shelves: Shelves, logger: Logger): Lessons {
  const mutes = entriesOn(shelves, { name: 'v1:mutes', keep: MAX_MUTES, maxAgeMs: TEN_YEARS_MS }, muteSchema, logger);

  function verdictsOn(key: string): Entries<Verdict> {
    const shelf = { name: `v1:verdicts:${key}`, keep: VERDICTS_PER_KIND, maxAgeMs: TEN_YEARS_MS };
    return entriesOn(shelves, shelf, verdictSchema, logger);
  }

  return {
    async learn(kind, { threadId, opinion, title, url, project }) {
      const key = keyOf(kind);
      const verdicts = verdictsOn(key);
      const known = await verdicts.get(threadId);
      if (!opinion && !known) return;
      if (!opinion) await verdicts.remove(threadId);
      else if (opinion !== known?.opinion)
        await verdicts.put(threadId, { threadId, opinion, isSpent: false, title, url });

      // Also when nothing changed, which mends what a crash or a second worker left half done.
      const all = await verdicts.list();
      const urls = all.filter(({ isSpent }) => !isSpent).map((verdict) => verdict.url);
      const isMuted = urls.length >= DISMISSALS_TO_MUTE && all.every((verdict) => verdict.opinion === 'dismissed');
      if (!isMuted) await mutes.remove(key);
      else if (!(await mutes.get(key)))
        await mutes.put(key, {
          ...kind,
          key,
          project,
          title,
          urls: urls.slice(0, DISMISSALS_TO_MUTE),
          since: Date.now(),
        });
    },
    thumbs: entriesOn(shelves, { name: 'v1:thumbs', keep: MAX_THUMBS, maxAgeMs: THUMBS_KEPT_MS }, thumbsSchema, logger),
    mutes: () => mutes.list(),
    async undo(key) {
      const mute = await mutes.get(key);
      if (!mute) return undefined;
      const verdicts = verdictsOn(key);
      // Removed, they would be learned again from their threads.
      for (const verdict of await verdicts.list()) await verdicts.put(verdict.threadId, { ...verdict, isSpent: true });
      await mutes.remove(key);
      return mute;
    },
  };
}

/** A team names its own rules, so a kind can be any text. */
function keyOf({ projectId, finder, kind }: Kind): string {
  return `${projectId}-${createHash('sha256').update(`${finder}:${kind}`).digest('hex').slice(0, 16)}`;
}
