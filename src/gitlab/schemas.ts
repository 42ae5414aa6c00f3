import { z } from 'zod';

export const ROLE = { guest: 10, reporter: 20, developer: 30, maintainer: 40, owner: 50 } as const;

export const userSchema = z.object({ id: z.number(), username: z.string(), name: z.string().nullish() });
export const accountSchema = userSchema.extend({ bot: z.boolean().nullish() });
export const memberSchema = z.object({ access_level: z.number() });
export const reviewerSchema = z.object({ user: userSchema, state: z.string() });
export const emojiSchema = z.object({ name: z.string(), user: userSchema });

const diffRefsSchema = z.object({
  base_sha: z.string().min(1),
  start_sha: z.string().min(1),
  head_sha: z.string().min(1),
});

export const pipelineSchema = z.object({
  id: z.number(),
  project_id: z.number(),
  sha: z.string(),
  ref: z.string(),
  status: z.string(),
  created_at: z.string(),
  web_url: z.string(),
});

export const mergeRequestSchema = z.object({
  iid: z.number(),
  project_id: z.number(),
  title: z.string(),
  description: z.string().nullish(),
  state: z.string(),
  author: userSchema.nullish(),
  reviewers: z.array(z.object({ id: z.number() })).nullish(),
  head_pipeline: pipelineSchema.nullish().catch(null),
  labels: z.array(z.string()).default([]),
  source_branch: z.string(),
  target_branch: z.string(),
  draft: z.boolean().optional(),
  work_in_progress: z.boolean().optional(),
  sha: z.string().nullish(),
  web_url: z.string(),
  /** `full` reads `team/app!12`. */
  references: z.object({ full: z.string() }).optional().catch(undefined),
  changes_count: z.string().nullish(),
  // Null, or full of nulls, while GitLab is still making the diff.
  diff_refs: diffRefsSchema.nullable().catch(null),
});

export const projectSchema = z.object({ id: z.number(), path_with_namespace: z.string() });
export const projectSettingsSchema = projectSchema.extend({
  visibility: z.string().nullish(),
  public_jobs: z.boolean().nullish(),
  builds_access_level: z.string().nullish(),
  merge_requests_access_level: z.string().nullish(),
  resolve_outdated_diff_discussions: z.boolean().nullish(),
});
export const listedMergeRequestSchema = z.object({ project_id: z.number(), iid: z.number(), updated_at: z.string() });

export const diffEntrySchema = z.object({
  old_path: z.string(),
  new_path: z.string(),
  a_mode: z.string().nullish(),
  b_mode: z.string().nullish(),
  diff: z.string().nullish(),
  new_file: z.boolean(),
  renamed_file: z.boolean(),
  deleted_file: z.boolean(),
  collapsed: z.boolean().nullish(),
  too_large: z.boolean().nullish(),
  generated_file: z.boolean().nullish(),
});

const positionSchema = z.object({
  head_sha: z.string().nullish(),
  new_path: z.string().nullish(),
  old_line: z.number().nullish(),
  new_line: z.number().nullish(),
});

export const noteSchema = z.object({
  id: z.number(),
  body: z.string(),
  author: userSchema,
  system: z.boolean().optional(),
  internal: z.boolean().nullish(),
  /** The older name of `internal`. */
  confidential: z.boolean().nullish(),
  created_at: z.string(),
  updated_at: z.string(),
  resolved: z.boolean().nullish(),
  resolved_by: userSchema.nullish(),
  resolved_at: z.string().nullish(),
  position: positionSchema.nullish(),
  suggestions: z.array(z.object({ applied: z.boolean().nullish() })).nullish(),
});

export const discussionSchema = z.object({
  id: z.string(),
  individual_note: z.boolean().optional(),
  notes: z.array(noteSchema),
});

export const issueSchema = z.object({
  title: z.string(),
  description: z.string().nullish(),
  confidential: z.boolean().catch(true),
});

export const draftSchema = z.object({ id: z.number(), note: z.string() });

export type Project = z.infer<typeof projectSchema>;
export type ListedMergeRequest = z.infer<typeof listedMergeRequestSchema>;
export type Pipeline = z.infer<typeof pipelineSchema>;
export type Emoji = z.infer<typeof emojiSchema>;
export type Issue = z.infer<typeof issueSchema>;
export type Draft = z.infer<typeof draftSchema>;
export type User = z.infer<typeof userSchema>;
export type DiffRefs = z.infer<typeof diffRefsSchema>;
export type MergeRequest = z.infer<typeof mergeRequestSchema>;
export type DiffEntry = z.infer<typeof diffEntrySchema>;
export type Account = z.infer<typeof accountSchema>;
export type ProjectSettings = z.infer<typeof projectSettingsSchema>;

export interface Note extends z.infer<typeof noteSchema> {
  /** Set by `readDiscussions`: the user, of another of the bot's tokens, who wrote it. */
  adoptedFrom?: number;
}

export interface Discussion extends z.infer<typeof discussionSchema> {
  notes: Note[];
  /** Set by `readDiscussions`. */
  isResolvedByPush?: boolean;
}

export interface Position extends DiffRefs {
  position_type: 'text';
  old_path: string;
  new_path: string;
  old_line?: number;
  new_line?: number;
}

export function isDraft({ draft, work_in_progress: oldName }: MergeRequest): boolean {
  return draft ?? oldName ?? false;
}
