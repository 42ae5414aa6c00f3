import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { once } from '../../../config/once.js';

const SCHEMA_FILE = '@actions/workflow-parser/dist/workflow-v1.0.min.json';

/** GitHub's own parser, put together from its parts: its entry point imports JSON in a way that only bundlers allow. */
const loadParser = once(async () => {
  const [contexts, reader, schemas, json, yaml, traces, conditions] = await Promise.all([
    import('@actions/workflow-parser/templates/template-context'),
    import('@actions/workflow-parser/templates/template-reader'),
    import('@actions/workflow-parser/templates/schema/index'),
    import('@actions/workflow-parser/templates/json-object-reader'),
    import('@actions/workflow-parser/workflows/yaml-object-reader'),
    import('@actions/workflow-parser/templates/trace-writer'),
    import('@actions/workflow-parser/model/converter/if-condition'),
  ]);
  const { TemplateToken } = await import('@actions/workflow-parser/templates/tokens/template-token');
  const folders = createRequire(import.meta.url).resolve.paths(SCHEMA_FILE) ?? [];
  const file = folders.map((folder) => join(folder, SCHEMA_FILE)).find(existsSync) ?? SCHEMA_FILE;
  const schema = schemas.TemplateSchema.load(new json.JSONObjectReader(undefined, readFileSync(file, 'utf8')));
  return (text: string) => {
    const errors = new contexts.TemplateValidationErrors();
    const context = new contexts.TemplateContext(errors, schema, new traces.NoOperationTraceWriter());
    const id = context.getFileId('workflow');
    const root = reader.readTemplate(context, 'workflow-root', new yaml.YamlObjectReader(id, text), id);
    if (root)
      // The reader has already judged the conditions that are written in braces.
      for (const [, token] of TemplateToken.traverse(root, true))
        if (
          /^(job|step)-if$/.test(token.definition?.key ?? '') &&
          token.typeName() === 'StringToken' &&
          !token.toString().includes('${{')
        )
          conditions.convertToIfCondition(context, token);
    return errors.getErrors();
  };
});

/** What GitHub has against the shape and the expressions of a workflow. */
export async function schemaErrors(text: string): Promise<{ line: number; message: string }[]> {
  const validate = await loadParser();
  return validate(text).map(({ range, rawMessage }) => ({ line: range?.start.line ?? 1, message: rawMessage }));
}
