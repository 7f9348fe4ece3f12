import { defineConfig } from "vitest/config";

const suite = (name, folder, options) => ({
  test: {
    name,
    include: [`${folder}/**/*.test.js`],
    runner: "test/support/runner.js",
    // The fuzzer runs the built library, which is much quicker outside the module runner.
    server: { deps: { external: [/\/dist\/lib\//] } },
    // Many tests run the real compiler. These only catch a hang; no test measures speed.
    testTimeout: process.env.FUZZ_RUNS ? 0 : 600_000,
    hookTimeout: 600_000,
    expect: { poll: { timeout: 60_000 } },
    ...options,
  },
});

export default defineConfig({
  test: {
    projects: [
      suite("quick", "test", {
        exclude: ["test/long/**", "test/windows/**"],
        // Each worker loads `src` once, and not once for each file. So a test must undo its mocks.
        isolate: false,
        // Reading these certificates triples the time that Node takes to start, and no test here fetches.
        env: { NODE_EXTRA_CA_CERTS: "", npm_config_update_notifier: "false" },
      }),
      suite("long", "test/long"),
      suite("windows", "test/windows"),
    ],
    tags: [{ name: "long", description: "Run by `npm run test:long`, and not by `npm test`." }],
    globalSetup: "test/support/packages.js",
    // The tests mostly wait for other programs, so every core gets a worker. A project that
    // inherited this would ignore `--maxWorkers`.
    maxWorkers: "100%",
  },
});
