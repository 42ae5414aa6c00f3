/** In any skin tone. */
export function thumbOf(emojiName: string): 'up' | 'down' | undefined {
  const [, direction] = /^thumbs(up|down)(?:_tone\d)?$/.exec(emojiName) ?? [];
  return direction === 'up' || direction === 'down' ? direction : undefined;
}
