import type { Pipeline } from '../../src/stand-in/stand-in.js';

export const TEST_JOB = 'test';
export const LOGGED_TOKEN = ['glpat', 'Qm27vTzK9xLb4RcW8dHs'].join('-');

/** It names its job, by which a summary shows which failure it tells of. */
export function logOf({ jobs }: Pipeline): string {
  const id = jobs.find(({ name }) => name === TEST_JOB)?.id;
  return `$ make\nsrc/main.c:3:1: error: check ${id} went wrong with ${LOGGED_TOKEN}\nERROR: Job failed: exit code 1\n`;
}

/** Oldest first, and those that were replaced too. */
export function statusesIn({ allJobs }: Pipeline): Pipeline['allJobs'] {
  return allJobs.filter(({ external }) => external);
}
