export function nameOf({ model }: { model: string | null }): string {
  return model ?? 'No model';
}

export function short(hash: string): string {
  return hash.slice(0, 8);
}

export function span(seconds: number): string {
  if (seconds < 90) return `${rounded(seconds)} s`;
  return seconds < 5400 ? `${rounded(seconds / 60)} min` : `${rounded(seconds / 3600)} h`;
}

export function rounded(value: number): string {
  return String(value < 10 ? Number(value.toFixed(1)) : Math.round(value));
}
