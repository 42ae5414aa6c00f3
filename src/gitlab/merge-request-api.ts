import type { Gitlab } from '@gitbeaker/rest';
import { z } from 'zod';
import { decodeText } from '../config/decode-text.js';
import { filesHolding } from './blob-search.js';
import { hasStatus, ifFound, ifVisible } from './gitlab-error.js';
import { parseReply } from './parse-reply.js';
import { PipelineApi } from './pipeline-api.js';
import {
  type Account,
  accountSchema,
  type DiffEntry,
  type Discussion,
  type Draft,
  diffEntrySchema,
  discussionSchema,
  draftSchema,
  type Emoji,
  emojiSchema,
  type Issue,
  issueSchema,
  type MergeRequest,
  memberSchema,
  mergeRequestSchema,
  type Note,
  noteSchema,
  type Position,
  type ProjectSettings,
  projectSettingsSchema,
  reviewerSchema,
} from './schemas.js';

export type Api = InstanceType<typeof Gitlab<false>>;

type DraftPlace = { position: Position } | { in_reply_to_discussion_id: string; resolve_discussion: boolean };

// Some GitLab versions answer 500 to a larger page of diffs, and some send no paging headers there.
const DIFFS_PER_PAGE = 30;

/** The calls that concern one merge request. `project` is its target project, which also holds a fork's commits. */
export class MergeRequestApi {
  readonly pipelines: PipelineApi;
  private readonly lookedUp = new Map<string, unknown>();

  constructor(
    private readonly api: Api,
    private readonly project: number | string,
    private readonly iid: number,
  ) {
    this.pipelines = new PipelineApi(api, project);
  }

  private get path(): string {
    return `projects/${encodeURIComponent(this.project)}/merge_requests/${this.iid}`;
  }

  async show(): Promise<MergeRequest> {
    return parseReply(mergeRequestSchema, await this.api.MergeRequests.show(this.project, this.iid));
  }

  async diffs(): Promise<DiffEntry[]> {
    const entries = new Map<string, DiffEntry>();
    for (let page = 1; ; page += 1) {
      const searchParams = { page, perPage: DIFFS_PER_PAGE };
      const { body, headers } = await this.api.MergeRequests.requester.get(`${this.path}/diffs`, { searchParams });
      const known = entries.size;
      for (const entry of parseReply(z.array(diffEntrySchema), body)) {
        entries.set(JSON.stringify([entry.old_path, entry.new_path, entry.deleted_file]), entry);
      }
      const isLast = page === Number(headers['x-total-pages']) && entries.size - known < DIFFS_PER_PAGE;
      if (isLast || entries.size === known) return [...entries.values()];
    }
  }

  /** Undefined for a file that is not there, or is over the size limit. */
  async readFile(path: string, sha: string): Promise<Uint8Array | undefined> {
    const file = await this.openFile(path, sha);
    return file === 'too-large' ? undefined : file;
  }

  /** Undefined for a file that is not there. */
  async openFile(path: string, ref: string): Promise<Uint8Array | 'too-large' | undefined> {
    const reply = await ifFound(this.api.RepositoryFiles.showRaw(this.project, path, ref));
    if (reply === undefined) return undefined;
    return reply === null ? 'too-large' : new Uint8Array(await parseReply(z.instanceof(Blob), reply).arrayBuffer());
  }

  /** The first 100 names in a folder, subfolders first. Undefined where GitLab finds no such folder or ref. */
  async listFolder(path: string, ref: string): Promise<string[] | undefined> {
    const url = `projects/${encodeURIComponent(this.project)}/repository/tree`;
    const searchParams = { ref, perPage: 100, ...(path ? { path } : {}) };
    const reply = await ifFound(this.api.Repositories.requester.get(url, { searchParams }));
    return reply && parseReply(z.array(z.object({ name: z.string() })), reply.body).map(({ name }) => name);
  }

  async readText(path: string, ref: string): Promise<string | undefined> {
    const bytes = await this.readFile(path, ref);
    return bytes && decodeText(bytes);
  }

  /** The paths of the first files that hold a word. Empty only when no file does. */
  searchFiles(word: string, sha: string): Promise<string[]> {
    const path = `projects/${encodeURIComponent(this.project)}/search`;
    return filesHolding(word, async (paging) => {
      const searchParams = { scope: 'blobs', search: word, ref: sha, ...paging };
      return (await this.api.Search.requester.get(path, { searchParams })).body;
    });
  }

  /** Of the CI configuration at a commit. Undefined where GitLab refuses to lint, or fails to. */
  async lintErrors(sha: string): Promise<string[] | undefined> {
    const url = `projects/${encodeURIComponent(this.project)}/ci/lint`;
    try {
      const { body } = await this.api.Lint.requester.get(url, { searchParams: { contentRef: sha } });
      return parseReply(z.object({ errors: z.array(z.string()) }), body).errors;
    } catch (error) {
      if (hasStatus(error, 400, 403, 404, 429, 500, 502, 503, 504)) return undefined;
      throw error;
    }
  }

  /** Of this project. Undefined for one that is not there, or where the project has no issues. */
  async issue(iid: number): Promise<Issue | undefined> {
    return parseReply(issueSchema.optional(), await ifVisible(this.api.Issues.show(iid, { projectId: this.project })));
  }

  /** Inherited membership included; 0 for someone who is no member. */
  async accessLevel(userId: number): Promise<number> {
    const reply = await ifFound(this.api.ProjectMembers.show(this.project, userId, { includeInherited: true }));
    return reply === undefined ? 0 : parseReply(memberSchema, reply).access_level;
  }

  async settings(): Promise<ProjectSettings> {
    return parseReply(projectSettingsSchema, await this.lookUp('project', () => this.api.Projects.show(this.project)));
  }

  /** Undefined for a user who is gone, or hidden from this token. */
  async account(id: number): Promise<Account | undefined> {
    const reply = await this.lookUp(`user ${id}`, () => ifVisible(this.api.Users.show(id)));
    return parseReply(accountSchema.optional(), reply);
  }

  async groupPath(id: number): Promise<string | undefined> {
    const reply = await this.lookUp(`group ${id}`, () => ifVisible(this.api.Groups.show(id, { withProjects: false })));
    return parseReply(z.object({ full_path: z.string() }).optional(), reply)?.full_path;
  }

  /** For what does not change during a job. */
  private async lookUp(key: string, request: () => Promise<unknown>): Promise<unknown> {
    if (!this.lookedUp.has(key)) this.lookedUp.set(key, await request());
    return this.lookedUp.get(key);
  }

  /** As GitLab gives them. `readDiscussions` adds what it leaves unsaid. */
  async discussions(): Promise<Discussion[]> {
    const reply = await this.api.MergeRequestDiscussions.all(this.project, this.iid, { perPage: 100 });
    return parseReply(z.array(discussionSchema), reply);
  }

  async createNote(body: string): Promise<Note> {
    return parseReply(noteSchema, await this.api.MergeRequestNotes.create(this.project, this.iid, body));
  }

  async editNote(noteId: number, body: string): Promise<Note> {
    return parseReply(noteSchema, await this.api.MergeRequestNotes.edit(this.project, this.iid, noteId, { body }));
  }

  async createThread(body: string, position: Position): Promise<Discussion> {
    // gitbeaker's own method sends a form, in which a path is cut at its first "&".
    const path = `${encodeURIComponent(this.project)}/merge_requests/${this.iid}/discussions`;
    const reply = await this.api.MergeRequestDiscussions.requester.post(path, { body: { body, position } });
    return parseReply(discussionSchema, reply.body);
  }

  async deleteNote(noteId: number): Promise<void> {
    await this.api.MergeRequestNotes.remove(this.project, this.iid, noteId);
  }

  async reply(threadId: string, body: string): Promise<void> {
    await this.api.MergeRequestDiscussions.addNote(this.project, this.iid, threadId, body);
  }

  async resolve(threadId: string, isResolved: boolean = true): Promise<void> {
    await this.api.MergeRequestDiscussions.resolve(this.project, this.iid, threadId, isResolved);
  }

  async drafts(): Promise<Draft[]> {
    return parseReply(z.array(draftSchema), await this.api.MergeRequestDraftNotes.all(this.project, this.iid));
  }

  async createDraft(note: string, place: DraftPlace): Promise<void> {
    await this.api.MergeRequestDraftNotes.requester.post(`${this.path}/draft_notes`, { body: { note, ...place } });
  }

  async deleteDraft(draftId: number): Promise<void> {
    await this.api.MergeRequestDraftNotes.remove(this.project, this.iid, draftId);
  }

  /** Before GitLab 19, `reviewerState` is ignored. */
  async publishDrafts(reviewerState?: 'reviewed'): Promise<void> {
    const body = reviewerState ? { reviewer_state: reviewerState } : {};
    await this.api.MergeRequestDraftNotes.requester.post(`${this.path}/draft_notes/bulk_publish`, { body });
  }

  async reviewerState(userId: number): Promise<string | undefined> {
    const reply = await ifFound(this.api.MergeRequests.requester.get(`${this.path}/reviewers`));
    return parseReply(z.array(reviewerSchema), reply?.body ?? []).find(({ user }) => user.id === userId)?.state;
  }

  async emoji(noteId: number): Promise<Emoji[]> {
    const reply = await ifFound(this.api.MergeRequestNoteAwardEmojis.all(this.project, this.iid, noteId));
    return parseReply(z.array(emojiSchema), reply ?? []);
  }

  async addEmoji(noteId: number, name: string): Promise<void> {
    try {
      await this.api.MergeRequestNoteAwardEmojis.award(this.project, this.iid, noteId, name);
    } catch (error) {
      // GitLab's answer both to an emoji that is there already and to a note that is gone.
      if (!hasStatus(error, 404)) throw error;
    }
  }
}
