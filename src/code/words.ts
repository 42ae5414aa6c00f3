/** A pattern that matches the text as it is written. */
export function literally(text: string): string {
  return text.replace(/\W/g, '\\$&');
}

/** Matches a name, but not as a part of a longer one. */
export function wordPattern(name: string): RegExp {
  return new RegExp(`(?<![\\w$])${literally(name)}(?![\\w$])`);
}
