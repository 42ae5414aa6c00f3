/** Markup that is safe to send. Only the `html` tag and the style sheet make it. */
export class Html {
  constructor(readonly text: string) {}
}

/** `undefined` and `false` give nothing, so that a part can be left out with `&&`. */
export type Content = Html | string | number | false | undefined | readonly Content[];

/** Escapes every value that is not `Html` already. Attributes must be in quotes. */
export function html(markup: TemplateStringsArray, ...values: Content[]): Html {
  return new Html(markup.map((part, index) => part + render(values[index])).join(''));
}

function render(content: Content): string {
  if (content === undefined || content === false) return '';
  if (content instanceof Html) return content.text;
  if (typeof content === 'object') return content.map(render).join('');
  return (
    String(content)
      .replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`)
      // These could hide text, or turn the rest of the line around.
      .replace(/(?![\t\n])[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu, '\uFFFD')
  );
}
