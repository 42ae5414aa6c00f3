import { literally } from '../words.js';

// What a name is bound to, read from code whose comments and strings are blank. In doubt, it is bound to something unknown.

const TYPE = String.raw`(?<type>(?:\w+\.)?[A-Za-z]\w*)`;
const WHOLE = String.raw`(?=\s*(?:[,)=;]|$))`;

/** `§` stands for the name. Of two forms that match at one place, the first counts. */
const FORMS: [paths: RegExp, forms: string[]][] = [
  [
    /\.go$/,
    [
      String.raw`§ := (?:&|new\()?${TYPE}(?:\{[^{}]*\}$|\{$|(?<=new\([\w.]+)\)$)`,
      String.raw`(?<=^\s*)§(?:, \w+)* := (?<type>[\w.]+\()(?:[^()]|\([^()]*\))*\)$`,
      String.raw`(?<=[(,]\s*|\bvar )§(?:, \w+)* \*?${TYPE}${WHOLE}`,
      String.raw`§(?:, \w+)* :=|(?<=[(,]\s*|\bvar )§(?:, \w+)* [\w*[]`,
    ],
  ],
  [
    /\.(java|cs)$/,
    [
      String.raw`(?<=\bvar )§ = new ${TYPE}(?:<[^()]*>)?\([^()]*\);`,
      String.raw`(?<=(?<![\w.])(?<type>[A-Z][\w.]*)(?:<[^;=()]*>)?[ \t]+)§(?=\s*[,)=;:])`,
      String.raw`(?<=(?:\b(?:var|int|long|boolean|double|float|char|byte)|\]|\.\.\.) +)§|§(?=(?:, *\w+)*\)? *[-=]>)`,
    ],
  ],
  [
    /\.py$/,
    [
      String.raw`(?<=^\s*(?:self\.)?|[(,]\s*)§: ${TYPE}${WHOLE}`,
      String.raw`(?<=^[ \t]*(?:self\.)?)§ = ${TYPE}\((?:[^()]|\([^()]*\))*\)$`,
      String.raw`(?<=^[ \t]*(?:self\.|[\w, ]+, )?)§(?:, \w+)*(?: = (?!None$)|: )|§ :=`,
      String.raw`(?<=\b(?:as|for|lambda) (?:\(?\w+, )*\(?|\bdef \w+\((?:[^()]*,)?[\s*]*)§`,
    ],
  ],
  [
    /./,
    [
      String.raw`(?<=\b(?:const|let|va[rl]|private|protected|public|readonly) |[(,]\s*)§[?!]?: ${TYPE}${WHOLE}`,
      String.raw`(?<=(?<!\.)|this\.)§ = new ${TYPE}(?:<[^()]*>)?\((?:[^()]|\([^()]*\))*\);?$`,
      String.raw`(?<=(?<!\.)|this\.)§ ?=(?![=]| null\b)`,
      String.raw`(?<=\b(?:const|let|va[rl]) +(?:[{[][^=;]*)?|\b(?:function|class|fun|fn|def) +|catch \()§`,
      String.raw`(?<=[(,{]\s*)§(?=(?:\s*[,:=}][^()]*)?\)(?:: [^=;{\n]+)? *(?:=>|\{))(?<!\b(?:if|while|switch) \(\w+)`,
    ],
  ],
];

/** For each place that binds the name, its type as it is written there, `make(` for what a function gives, or undefined. */
export function bindingsOf(name: string, code: string, path: string): (string | undefined)[] {
  const word = String.raw`(?<![\w$])${literally(name)}(?![\w$])`;
  const forms = (FORMS.find(([paths]) => paths.test(path))?.[1] ?? []).map(
    (form) =>
      new RegExp(
        form.replaceAll('§', () => word),
        'my',
      ),
  );
  return [...code.matchAll(new RegExp(word, 'g'))].flatMap(({ index }) => {
    for (const form of forms) {
      form.lastIndex = index;
      const match = form.exec(code);
      if (match) return [match.groups?.type];
    }
    return [];
  });
}

/** The number of items in the first pair of round brackets. Undefined where it does not close. */
export function arityOf(text: string): number | undefined {
  const plain = text.replace(/"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'/g, '_').replace(/<[\w\s,.?<>[\]]*>/g, '');
  let [depth, commas] = [0, 0];
  for (const [sign] of plain.matchAll(/[()[\]{},]/g)) {
    if (sign === ',') commas += Number(depth === 1);
    else depth += '([{'.includes(sign) ? 1 : -1;
    if (depth === 0) return /^\(\s*\)/.test(plain) ? 0 : commas + 1;
  }
  return undefined;
}
