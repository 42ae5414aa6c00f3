import { z } from 'zod';
import type { Environment } from '../config/settings.js';
import type { MergeRequestAddress } from '../gitlab/merge-request-url.js';

/** The merge request that a GitLab pipeline runs for. */
export interface Pipeline extends MergeRequestAddress {
  gitlabUrl: string;
  /** What to compare the job's clone with. */
  base: string | undefined;
}

const variablesSchema = z.object({
  CI_SERVER_URL: z.url(),
  CI_MERGE_REQUEST_IID: z.coerce.number().int().positive(),
  CI_MERGE_REQUEST_PROJECT_ID: z.string().optional(),
  CI_PROJECT_ID: z.string().optional(),
  CI_MERGE_REQUEST_DIFF_BASE_SHA: z.string().optional(),
  CI_MERGE_REQUEST_TARGET_BRANCH_SHA: z.string().optional(),
});

export function pipelineOf(environment: Environment): Pipeline | undefined {
  const variables = variablesSchema.safeParse(environment).data;
  // In a fork's pipeline, CI_PROJECT_ID is the fork.
  const project = variables?.CI_MERGE_REQUEST_PROJECT_ID ?? variables?.CI_PROJECT_ID;
  if (!variables || !project) return undefined;
  return {
    gitlabUrl: variables.CI_SERVER_URL,
    project,
    iid: variables.CI_MERGE_REQUEST_IID,
    // The first is set where the clone holds the merged result, and so the target's newer commits too.
    base: variables.CI_MERGE_REQUEST_TARGET_BRANCH_SHA ?? variables.CI_MERGE_REQUEST_DIFF_BASE_SHA,
  };
}
