import { defineConfig } from "vitest/config";
import type { Reporter } from "vitest/node";

const onADesktop = {
  retry: Number(process.env.ENSO_RETRIES ?? 0),
  testTimeout: 90_000,
  hookTimeout: 120_000,
  expect: { poll: { timeout: 15_000, interval: 25 } },
};

/** Names each test that was run twice, with its first failure, so that its race can be found. */
const retryReporter: Reporter = {
  onTestRunEnd(modules) {
    for (const test of modules.flatMap((module) => [...module.children.allTests()]))
      if (test.diagnostic()?.retryCount)
        console.log(
          `Run twice: ${test.module.relativeModuleId} > ${test.fullName}\n${test.result().errors?.[0]?.message}\n`,
        );
  },
};

export default defineConfig({
  test: {
    // Each file has a desktop of its own, and spends about half its time waiting for it.
    maxWorkers: 2,
    reporters: ["default", retryReporter],
    projects: Object.entries({
      unit: { setupFiles: ["test/unit/setup.ts"], testTimeout: 30_000 },
      program: { setupFiles: ["test/unit/setup.ts"], testTimeout: 60_000 },
      desktop: onADesktop,
      soak: onADesktop,
      waylandSoak: onADesktop,
      applications: onADesktop,
      model: onADesktop,
      wayland: onADesktop,
      gnome: onADesktop,
      win32: onADesktop,
    }).map(([name, options]) => ({ test: { name, include: [`test/${name}/**/*.test.ts`], ...options } })),
  },
});
