import type { Settings } from '../config/options.js';

/** How a model's thinking is steered: not at all, on or off, or by a level with no off. Not every server tells. */
export type Thinks = 'never' | 'by-switch' | 'by-level' | 'unknown';

export type Effort = Settings['MODEL_THINKING'];

/** The value for Ollama's `think`. Undefined leaves it to the server. */
export function thinkValue(thinks: Thinks, effort: Effort): boolean | 'low' | 'medium' | 'high' | undefined {
  if (thinks === 'never') return undefined;
  // Told not to think, such a model answers nothing under a schema.
  if (thinks === 'by-level') return effort === 'auto' || effort === true ? 'medium' : effort || 'low';
  if (effort === 'auto') return thinks === 'by-switch' || undefined;
  return effort !== false;
}

/** For an architecture, or for a name where the server tells no more. */
export function thinksByLevel(label: string): boolean {
  return /gpt[-_]?oss/i.test(label);
}
