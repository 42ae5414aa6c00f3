import type { Severity } from '../../team/severity.js';

/** Teams name these in `disable`, and mutes are kept by them. */
export const KINDS = {
  'wrong-result': { severity: 'major', title: 'Wrong result' },
  crash: { severity: 'major', title: 'Crash at run time' },
  security: { severity: 'critical', title: 'Security hole' },
  concurrency: { severity: 'major', title: 'Race or missed wait' },
  'resource-leak': { severity: 'minor', title: 'Resource not released' },
  'error-handling': { severity: 'minor', title: 'Error goes unhandled' },
} as const satisfies Record<string, { severity: Severity; title: string }>;

export const KIND_NAMES = Object.keys(KINDS) as (keyof typeof KINDS)[];
