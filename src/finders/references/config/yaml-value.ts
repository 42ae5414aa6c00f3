import { type Alias, isAlias, isMap, isScalar, isSeq, LineCounter, type Node, parseAllDocuments, visit } from 'yaml';

const MAX_MERGE_DEPTH = 4;
const MAX_NESTED_VALUES = 20_000;

interface Source {
  path: string;
  counter: LineCounter;
  targets: Map<Alias, Node>;
}

/** A YAML value that knows its place. Aliases and merge keys are followed, and what is absent reads as empty. */
export class YamlValue {
  private readonly node: Node | undefined;

  constructor(
    private readonly source: Source,
    written: Node | undefined,
    private readonly key?: Node,
  ) {
    this.node = isAlias(written) ? source.targets.get(written) : written;
  }

  get path(): string {
    return this.source.path;
  }

  get line(): number {
    return this.source.counter.linePos(this.node?.range?.[0] ?? 0).line;
  }

  get keyLine(): number {
    return this.key?.range ? this.source.counter.linePos(this.key.range[0]).line : this.line;
  }

  get exists(): boolean {
    return this.node !== undefined;
  }

  get tag(): string | undefined {
    return this.node?.tag;
  }

  get isMap(): boolean {
    return isMap(this.node);
  }

  get text(): string | undefined {
    return isScalar(this.node) && this.node.value !== null ? String(this.node.value) : undefined;
  }

  /** The line of a character of `text`. Only a literal block keeps the lines of the file. */
  lineAt(offset: number): number {
    const type = isScalar(this.node) ? this.node.type : undefined;
    if (type === 'BLOCK_LITERAL') return this.line + (this.text ?? '').slice(0, offset).split('\n').length;
    return type === 'BLOCK_FOLDED' ? this.line + 1 : this.line;
  }

  get(...keys: string[]): YamlValue {
    return keys.reduce<YamlValue>((at, key) => at.entries().get(key) ?? new YamlValue(this.source, undefined), this);
  }

  entries(depth: number = 0): Map<string, YamlValue> {
    const entries = new Map<string, YamlValue>();
    if (!isMap(this.node) || depth > MAX_MERGE_DEPTH) return entries;
    for (const { key, value } of this.node.items) {
      if (!isScalar(key)) continue;
      const child = new YamlValue(this.source, (value as Node | null) ?? undefined, key);
      if (key.source !== '<<') entries.set(String(key.value), child);
      else
        for (const merged of child.items().slice(0, 20))
          for (const [name, inherited] of merged.entries(depth + 1))
            if (!entries.has(name)) entries.set(name, inherited);
    }
    return entries;
  }

  keys(): string[] {
    return [...this.entries().keys()];
  }

  /** A single value counts as a list of one. */
  items(): YamlValue[] {
    if (isSeq(this.node)) return this.node.items.map((item) => new YamlValue(this.source, item as Node));
    return this.isMap || this.text !== undefined ? [this] : [];
  }

  /** This value and all within it, in the order written. Bounded, as aliases can loop or multiply. */
  nested(): YamlValue[] {
    const found: YamlValue[] = [];
    const seen = new Set<Node>();
    const waiting: YamlValue[] = [this];
    for (let next = waiting.pop(); next && found.length < MAX_NESTED_VALUES; next = waiting.pop()) {
      if (!next.node || seen.has(next.node)) continue;
      seen.add(next.node);
      found.push(next);
      for (const child of (isSeq(next.node) ? next.items() : [...next.entries().values()]).reverse())
        waiting.push(child);
    }
    return found;
  }
}

/** The documents of a file, or none where it does not parse. */
export function readYaml(path: string, text: string): YamlValue[] {
  const counter = new LineCounter();
  const documents = parseAllDocuments(text, { lineCounter: counter, uniqueKeys: false, prettyErrors: false });
  if (documents.some(({ errors }) => errors.length > 0)) return [];
  const source: Source = { path, counter, targets: new Map() };
  const anchors = new Map<string, Node>();
  for (const document of documents) {
    visit(document, {
      Node(_, node) {
        const target = isAlias(node) ? anchors.get(node.source) : undefined;
        if (isAlias(node) && target) source.targets.set(node, target);
        else if (node.anchor) anchors.set(node.anchor, node);
      },
    });
  }
  return documents.map(({ contents }) => new YamlValue(source, contents ?? undefined));
}
