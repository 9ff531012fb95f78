// node build/build.ts [--if-stale] [PART]...   Builds the named parts, or all of them, into dist/.
import { parseArgs } from 'node:util';
import { writeWhole } from '../core/platform/files.ts';
import { install, type Output } from './compile/outputs.ts';
import { fingerprint, isStale, type Part, PARTS, stampFile } from './parts.js';
import { packagesOf } from './release/packages.ts';

// The compilers are slow to load, so each is imported only when needed.
const COMPILERS: Record<Part, () => Promise<Output[]>> = {
  kernels: async () => (await import('./compile/kernels.ts')).compileKernels(),
  engine: async () => (await import('./compile/scripts.ts')).bundleEngine(),
  electron: async () => (await import('./compile/scripts.ts')).bundleElectron(),
  renderer: async () => (await import('./compile/renderer.ts')).buildRenderer(),
  declarations: async () => (await import('./compile/declarations.ts')).declareLibrary(),
  licences: async () => (await import('./compile/licences.ts')).bundledLicences(),
};

async function buildPart(part: Part): Promise<void> {
  // Taken first, so that an edit made during the build leaves the part stale.
  const sources = fingerprint(part);
  const outputs = await COMPILERS[part]();
  install(outputs);
  const packages = packagesOf(outputs.flatMap((output) => output.sources ?? []));
  const stamp = { sources, outputs: outputs.map(({ name }) => name), packages };
  writeWhole(stampFile(part), (write) => write(JSON.stringify(stamp)));
}

const { values, positionals } = parseArgs({ options: { 'if-stale': { type: 'boolean' } }, allowPositionals: true });
const unknown = positionals.find((name) => !Object.hasOwn(COMPILERS, name));
if (unknown !== undefined) {
  console.error(`There is no part "${unknown}". The parts are ${PARTS.join(', ')}.`);
  process.exit(2);
}

for (const part of positionals.length > 0 ? (positionals as Part[]) : PARTS) {
  if (values['if-stale'] && !isStale(part)) continue;
  try {
    await buildPart(part);
  } catch (error) {
    console.error(`Building "${part}" failed: ${(error as Error).message}`);
    process.exitCode = 1;
  }
}
