// Drives our parsers with damaged input, through the built package: npm run fuzz -- [SECONDS] [SEED]
import { inspect } from 'node:util';
import fc from 'fast-check';
import { arrayTargets } from './arrays.mjs';
import { formatTargets } from './formats.mjs';
import { formTargets } from './forms.mjs';
import { jsonTargets } from './json.mjs';

const RUNS_PER_ROUND = 300;

const [seconds = 10, firstSeed = Date.now() % 1e9] = process.argv.slice(2).map(Number);
if (!(seconds >= 0) || !Number.isInteger(firstSeed)) {
  console.error('Usage: npm run fuzz -- [SECONDS] [SEED]');
  process.exit(2);
}

const targets = [...jsonTargets, ...formatTargets, ...formTargets, ...arrayTargets].map((target) => ({
  ...target,
  accepted: 0,
  refused: 0,
}));
const end = Date.now() + seconds * 1000;
console.log(`Fuzzing for ${seconds} s from seed ${firstSeed}`);

// Every target gets one round, however short the time. One that has failed gets no more.
for (let seed = firstSeed; seed === firstSeed || Date.now() < end; seed++) {
  for (const target of targets.filter(({ failed }) => !failed)) {
    const property = fc.asyncProperty(target.inputs, async (input) => {
      target[(await target.check(input)) ? 'accepted' : 'refused']++;
    });
    const { failed, counterexample, errorInstance } = await fc.check(property, { seed, numRuns: RUNS_PER_ROUND });
    if (!failed) continue;
    target.failed = true;
    process.exitCode = 1;
    console.error(`\n${target.name} fails on ${inspect(counterexample[0])}\nRepeat it: npm run fuzz -- 0 ${seed}`);
    console.error(errorInstance);
  }
}

console.table(Object.fromEntries(targets.map(({ name, accepted, refused }) => [name, { accepted, refused }])));
