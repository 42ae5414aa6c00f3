import type { NapiConfig } from '@ast-grep/napi';
import type { Language } from '../code/syntax/languages.js';
import { countSyntaxErrors, parseSource, type SyntaxNode } from '../code/syntax/parse.js';

export const PATTERN_LANGUAGES = [
  'javascript',
  'typescript',
  'python',
  'go',
  'java',
  'ruby',
  'php',
  'csharp',
  'rust',
  'kotlin',
  'c',
  'cpp',
  'shell',
] as const;

interface PatternRule {
  pattern: string;
  fix?: string;
  language?: (typeof PATTERN_LANGUAGES)[number];
}

export const HOLE = /\$\$\$(?:[A-Z_][A-Z\d_]*)?|\$[A-Z_][A-Z\d_]*(?!\w)/g;

const IN_A_CLASS = ['class A { void f() { …; } }', 'class A { void f() { x = …; } }', 'class A { … }', '…'];
const IN_A_FUNCTION = ['void f() { …; }', 'void f() { … }'];
/** Where a fragment of code may stand. */
const FRAMES: Record<Language, string[]> = {
  tsx: ['…'],
  typescript: ['…'],
  python: ['…'],
  go: ['func f() { … }', '…'],
  java: IN_A_CLASS,
  ruby: ['…'],
  php: ['<?php …;'],
  csharp: IN_A_CLASS,
  rust: ['fn f() { …; }', '…'],
  kotlin: ['…'],
  c: IN_A_FUNCTION,
  cpp: IN_A_FUNCTION,
  bash: ['…'],
};
/** Alone, a Go call would be read as a type conversion, a C call as a declaration, and PHP as the text of a page. */
const MATCHED_IN_FRAME: readonly Language[] = ['go', 'php', 'c', 'cpp'];

export function grammarsOf({ language }: Pick<PatternRule, 'language'>): Language[] {
  // Nearly any text is a shell command, so a rule is for shell only if it says so.
  if (!language) return (Object.keys(FRAMES) as Language[]).filter((each) => each !== 'bash');
  if (language === 'shell') return ['bash'];
  if (language === 'c' || language === 'cpp') return ['c', 'cpp'];
  return language === 'javascript' || language === 'typescript' ? ['tsx', 'typescript'] : [language];
}

export function patternProblem(rule: PatternRule): { key: 'pattern' | 'fix'; message: string } | undefined {
  if (rule.pattern.replace(HOLE, '').trim() === '')
    return { key: 'pattern', message: 'must hold some code beside its holes' };
  if (!grammarsOf(rule).some((language) => compilePattern(rule.pattern, language)))
    return {
      key: 'pattern',
      message: `must be one whole expression or statement in ${rule.language ?? 'a parsed language'}${/\.\.\.|…/.test(rule.pattern) ? '; for any arguments write `$$$ARGS`, not `...`' : ''}`,
    };
  const holes: readonly string[] = rule.pattern.match(HOLE) ?? [];
  // ast-grep keeps nothing of a hole that has no name, or one that starts with an underscore.
  const unknown = rule.fix?.match(HOLE)?.find((hole) => !holes.includes(hole) || !/^\$+[A-Z]/.test(hole));
  return unknown ? { key: 'fix', message: `uses ${unknown}, which is not a named hole of the pattern` } : undefined;
}

/** Gives the rule's search in a language, or undefined where the rule does not apply. Each is compiled once. */
export function searchFor(rule: PatternRule): (language: Language) => NapiConfig | undefined {
  const compiled = new Map<Language, NapiConfig | undefined>();
  return (language) => {
    if (grammarsOf(rule).includes(language) && !compiled.has(language))
      compiled.set(language, compilePattern(rule.pattern, language));
    return compiled.get(language);
  };
}

/** Undefined where the pattern is not code in this language. ast-grep itself would take it, and match nothing. */
function compilePattern(pattern: string, language: Language): NapiConfig | undefined {
  const samples = ['x', 'x;', '$x', ''].map((many) =>
    pattern.replace(HOLE, (hole) => (hole.startsWith('$$$') ? many : language === 'php' && many !== 'x' ? '$x' : 'x')),
  );
  for (const frame of FRAMES[language]) {
    const [before = '', after = ''] = frame.split('…');
    for (const sample of samples) {
      const root = parseSource(language, [before + sample + after]);
      const selector = countSyntaxErrors(root) === 0 ? kindOfText(root, sample) : undefined;
      if (!selector) continue;
      const framed = { context: before + pattern + after, selector };
      const config = { rule: { pattern: MATCHED_IN_FRAME.includes(language) ? framed : pattern } };
      if (isAccepted(root, config)) return config;
    }
  }
  return undefined;
}

/** The kind of the innermost node that is all of `text`, if there is one. */
function kindOfText(node: SyntaxNode, text: string): string | undefined {
  const inner = node.children().find((child) => child.isNamed() && child.text().includes(text));
  return (inner && kindOfText(inner, text)) ?? (node.text().trim() === text ? String(node.kind()) : undefined);
}

function isAccepted(root: SyntaxNode, config: NapiConfig): boolean {
  try {
    root.find(config);
    return true;
  } catch {
    // Its one complaint is that the pattern is not a single node, which the caller puts in its own words.
    return false;
  }
}
