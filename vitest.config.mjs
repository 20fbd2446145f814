import { defineConfig } from 'vitest/config';
import { BaseSequencer } from 'vitest/node';
import { useCompiledSource } from './scripts/compiled-source.mjs';
import { keepToLoopback } from './scripts/loopback.mjs';

// Every test, and whatever it starts, inherits this.
keepToLoopback();

// Node spends more time on reading extra certificates than on the rest of its start, and the tests start it about a
// thousand times. Only the test that installs from a registry needs them.
const env = { NODE_EXTRA_CA_CERTS: '', REGISTRY_CA_CERTS: process.env.NODE_EXTRA_CA_CERTS ?? '' };

// By default V8 spends a third of a test process's time on optimizing code that soon ends, and on collecting garbage early.
// These flags were measured on Node 20, and later versions refuse some of them.
const V8_FLAGS = [
  '--interrupt-budget=500000',
  '--max-inlined-bytecode-size-cumulative=300',
  '--no-flush-bytecode',
  '--no-incremental-marking',
  '--single-threaded-gc',
  '--min-semi-space-size=32',
  '--max-semi-space-size=32',
];

// A process for each file would cost half a second a file.
const sharedProcess = {
  isolate: false,
  globalSetup: 'scripts/compiled-source.mjs',
  setupFiles: 'test/support/fresh-start.ts',
  execArgv: process.versions.node.startsWith('20.') ? V8_FLAGS : [],
};

// These need a Node with node:sqlite, which `npm run test:sqlite` finds.
const sqlite = { name: 'sqlite', include: ['test/**/*.sqlite.test.ts'], testTimeout: 120_000, ...sharedProcess };

// These need Wine and a Node for Windows, which `npm run test:wine` fetches.
const wine = { name: 'wine', include: ['test/**/*.wine.test.ts'], testTimeout: 240_000, hookTimeout: 240_000 };

const unit = {
  name: 'unit',
  include: ['test/**/*.test.ts'],
  exclude: ['test/editor/**', ...sqlite.include, ...wine.include],
  testTimeout: 120_000,
  ...sharedProcess,
};

// One server and one browser serve all files, a test at a time.
const editor = {
  name: 'editor',
  include: ['test/editor/**/*.test.ts'],
  globalSetup: 'test/editor/support/global-setup.ts',
  isolate: false,
  maxWorkers: 1,
  sequence: { groupOrder: 1 },
  testTimeout: 240_000,
  hookTimeout: 120_000,
  expect: { poll: { timeout: 60_000, interval: 100 } },
};

/** Starts the longest files first, so that none of them runs alone at the end. */
class SlowFirst extends BaseSequencer {
  async sort(files) {
    const isSlow = ({ moduleId }) => /\/test\/(package\/(install|start)|batch\/(crashes|drives))\./.test(moduleId);
    // The editor tests share a window, so their order is always the same.
    if (files.every(({ project }) => project.name === 'editor'))
      return files.toSorted((a, b) => a.moduleId.localeCompare(b.moduleId));
    return (await super.sort(files)).toSorted((a, b) => isSlow(b) - isSlow(a));
  }
}

export default defineConfig({
  test: {
    globalSetup: 'scripts/run-folder.mjs',
    sequence: { sequencer: SlowFirst },
    projects: [unit, sqlite, wine, editor].map((project) => ({
      plugins: project.setupFiles ? [useCompiledSource] : [],
      test: { ...project, env, experimental: { fsModuleCache: true } },
    })),
  },
});
