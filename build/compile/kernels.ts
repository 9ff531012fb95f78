import asc from 'assemblyscript/asc';
import { packageRoot } from '../../core/platform/paths.ts';
import type { Output } from './outputs.ts';

const FLAGS = ['-O3', '--enable', 'simd', '--runtime', 'stub', '--noAssert', '--disableWarning', '112'];

/** Each module's source and its own flags. */
const MODULES = {
  'kernels.wasm': ['core/sim/kernels/index.ts', '--importMemory'],
  'search.wasm': ['core/atpg/kernels/index.ts', '--uncheckedBehavior', 'always', '--use', 'abort='],
};

// Parts of its standard library are compiled in.
const sources = ['node_modules/assemblyscript/std'];

/** Compiles a source, which is named first, with its own flags and the common ones. */
export async function compileModule(own: string[]): Promise<Uint8Array> {
  let binary: Uint8Array | undefined;
  const { error } = await asc.main([...own, '--baseDir', packageRoot, '--outFile', 'module.wasm', ...FLAGS], {
    stderr: process.stderr,
    writeFile: (_, content) => void (binary = Buffer.from(content)),
  });
  if (!binary) throw error;
  return binary;
}

export async function compileKernels(): Promise<Output[]> {
  const outputs: Output[] = [];
  for (const [name, own] of Object.entries(MODULES)) outputs.push({ name, content: await compileModule(own), sources });
  return outputs;
}
