// What `modelith/exact` adds to the time that the compiler takes.
import { join } from 'node:path';
import ts from 'typescript';
import { inProcess, median, printTable } from '../support/measure.mjs';

const ROUNDS = 5;
const script = join(import.meta.dirname, '../types/check.mjs');
const styles = { standard: 'standard decorators', legacy: 'legacy decorators', createModel: 'createModel' };

printTable(
  [`300 models, TypeScript ${ts.version}, CPU time`, 'with exact', 'without', 'ratio'],
  Object.entries(styles).map(([style, name]) => {
    const runs = Array.from({ length: ROUNDS }, () =>
      ['exact', 'loose'].map((checks) => inProcess(script, [style, checks]).time),
    );
    const [exact, loose] = [0, 1].map((index) => median(runs.map((run) => run[index])));
    return [name, `${exact.toFixed(1)} s`, `${loose.toFixed(1)} s`, (exact / loose).toFixed(2)];
  }),
);
