import { type Problem, type ProgramFile, problemSchema } from '../problem.js';
import ts from './compiler.cjs';
import { problemOf } from './diagnostics.js';
import { compile, fileNameOf } from './program.js';
import { unsetLocals } from './unset-locals.js';
import { componentProblems, withThis } from './vue.js';

export function analyze(files: readonly ProgramFile[]): Problem[] {
  const program = compile(files);
  const checker = program.getTypeChecker();
  return files
    .flatMap((file) => {
      const source = file.isChecked ? program.getSourceFile(fileNameOf(file)) : undefined;
      // In Flow, or in a template of some generator, what the parser made of the file means nothing.
      if (!source || program.getSyntacticDiagnostics(source).length > 0) return [];
      const found = program
        .getSemanticDiagnostics(source)
        .filter(({ category }) => category === ts.DiagnosticCategory.Error)
        .flatMap((diagnostic) => problemOf(diagnostic, source, checker) ?? []);
      found.push(...unsetLocals(source));
      if (!file.path.endsWith('.vue')) return found;
      return [...found.map((problem) => withThis(problem, source)), ...componentProblems(file, source)];
    })
    .filter((problem) => problemSchema.safeParse(problem).success);
}
