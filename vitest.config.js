import { defineConfig } from "vitest/config";

const suite = (name, include, exclude = []) => ({
  extends: true,
  test: { name, include: [`${include}/**/*.test.js`], exclude: exclude.map((at) => `${at}/**`) },
});

export default defineConfig({
  test: {
    projects: [
      suite("quick", "test", ["test/long", "test/windows"]),
      suite("long", "test/long"),
      suite("windows", "test/windows"),
    ],
    globalSetup: "test/support/packages.js",
    // The tests mostly wait for other programs, so every core gets a worker.
    maxWorkers: "100%",
    // The fuzzer runs the built library, which is much quicker outside the module runner.
    server: { deps: { external: [/\/dist\/lib\//] } },
    // Many tests run the real compiler. These only catch a hang; no test measures speed.
    testTimeout: process.env.FUZZ_RUNS ? 0 : 600_000,
    hookTimeout: 600_000,
    expect: { poll: { timeout: 60_000 } },
  },
});
