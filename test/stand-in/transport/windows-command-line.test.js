import fc from "fast-check";
import { expect, test } from "vitest";
import {
  commandLine,
  splitCommandLine,
} from "../../../src/stand-in/transport/windows-command-line.ts";

test("a Windows command line gives its arguments back", () => {
  const argument = fc.string({ unit: fc.constantFrom("a", " ", '"', "\\", "\t", "é") });
  const roundTrip = (args) => void expect(splitCommandLine(commandLine(args))).toEqual(args);
  fc.assert(fc.property(fc.array(argument), roundTrip), { seed: 1 });
  expect(splitCommandLine('a\\b  "c d"e \\"f "g""h"')).toEqual(["a\\b", "c de", '"f', 'g"h']);
});
