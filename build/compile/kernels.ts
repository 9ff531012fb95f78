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

export async function compileKernels(): Promise<Output[]> {
  const outputs: Output[] = [];
  for (const [file, own] of Object.entries(MODULES)) {
    const { error } = await asc.main([...own, '--baseDir', packageRoot, '--outFile', file, ...FLAGS], {
      stderr: process.stderr,
      writeFile: (name, content) => void outputs.push({ name, content, sources }),
    });
    if (error) throw error;
  }
  return outputs;
}
