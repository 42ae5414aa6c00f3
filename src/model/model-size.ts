/** Reads a size from a name or label: 1.5 from `qwen2.5-coder:1.5b`, 30 from `Qwen3-30B-A3B`, 0.494 from `494M`. */
export function billionsIn(label: string): number | undefined {
  const size = (unit: string): string | undefined =>
    new RegExp(`(?<![a-z\\d.])(\\d+(?:\\.\\d+)?)${unit}(?![a-z\\d])`, 'i').exec(label)?.[1];
  const billions = size('b');
  if (billions) return Number(billions);
  const millions = size('m');
  return millions ? Number(millions) / 1000 : undefined;
}

/** Under 7B. A model of unknown size is taken to be large enough. */
export function isSmall(billions: number | undefined): boolean {
  return billions !== undefined && Math.round(billions) < 7;
}
