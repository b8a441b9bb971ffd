// Type-checks 300 models as `tsc --noEmit` would, and prints the CPU time.
// Usage: node check.mjs standard|legacy|createModel exact|loose
import { join } from 'node:path';
import ts from 'typescript';
import { modelsSource } from './models.mjs';

const [style, checks] = process.argv.slice(2);
const source = (checks === 'exact' ? "import 'modelith/exact';\n" : '') + modelsSource(style, 300);
const file = join(import.meta.dirname, 'generated.ts').replaceAll('\\', '/');
const options = {
  strict: true,
  skipLibCheck: true,
  noEmit: true,
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.Node16,
  types: [],
  experimentalDecorators: style === 'legacy',
};
const host = ts.createCompilerHost(options);
host.readFile = (name) => (name === file ? source : ts.sys.readFile(name));

const program = ts.createProgram([file], options, host);
const diagnostics = ts.getPreEmitDiagnostics(program);
if (diagnostics.length > 0) throw new Error(ts.formatDiagnostics(diagnostics.slice(0, 3), host));
const { user, system } = process.cpuUsage();
console.log(JSON.stringify({ time: (user + system) / 1e6, instantiations: program.getInstantiationCount() }));
