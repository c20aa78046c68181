// Exits with 0 if port.mjs passes every case, 1 if it fails one, and 2 if none could be run.

import * as port from "./port.mjs";
import { replay } from "./replay.mjs";

try {
  if (process.argv.length !== 3) throw new Error("usage: node run.mjs DIR, after whp vectors DIR");
  const results = replay(process.argv[2], port);
  const failures = results.filter(({ fault }) => fault !== null);
  for (const { variant, catches, fault } of failures) {
    console.log(`FAIL  ${variant}, in the case for code that ${catches}\n  ${fault}`);
  }
  console.log(`${results.length - failures.length} of ${results.length} cases pass`);
  process.exitCode = failures.length > 0 ? 1 : 0;
} catch (error) {
  console.error(error.message);
  process.exitCode = 2;
}
