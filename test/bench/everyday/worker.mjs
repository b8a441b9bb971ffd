// Times one library on the cases of the suite `everyday`.
import { flattening, timeRows } from '../support/rows.mjs';
import { dumpInputs, inputs } from './inputs.mjs';

const { validators, dumps } = await import(`./libraries/${process.argv[2]}.mjs`);

timeRows([
  ...Object.entries(validators).map(([name, validate]) => [`validate ${name}`, validate, inputs[name]]),
  ...Object.entries(dumps).map(([name, [prepare, write]]) => [
    `dump ${name}`,
    flattening(write),
    dumpInputs[name].map((input) => prepare(input)),
    JSON.parse,
  ]),
]);
