// Times one library on the workloads of the suite `speed`.
import { flattening, timeRows } from '../support/rows.mjs';
import { inputs, texts } from './inputs.mjs';

const [file, variant] = process.argv.slice(2);
const workloads = await (await import(`./libraries/${file}.mjs`)).default(variant);

timeRows(
  Object.entries(workloads).flatMap(([workload, { validate, validateJson, dumpJson, prepare = validate }]) => {
    const source = workload === 'checked' ? 'order' : workload;
    return [
      validate && [`validate ${workload}`, validate, inputs[source]],
      validateJson && [`validateJson ${workload}`, validateJson, texts[source]],
      dumpJson && [
        `dumpJson ${workload}`,
        flattening(dumpJson),
        inputs[source].map((input) => prepare(input)),
        JSON.parse,
      ],
    ].filter(Boolean);
  }),
);
