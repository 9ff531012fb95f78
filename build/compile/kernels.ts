import asc from 'assemblyscript/asc';
import { packageRoot } from '../../core/platform/paths.ts';
import type { Output } from './outputs.ts';

const FLAGS = [
  '-O3',
  '--enable',
  'simd',
  '--runtime',
  'stub',
  '--noAssert',
  '--importMemory',
  '--disableWarning',
  '112',
];

// Parts of its standard library are compiled in.
const sources = ['node_modules/assemblyscript/std'];

export async function compileKernels(): Promise<Output[]> {
  const outputs: Output[] = [];
  const { error } = await asc.main(
    ['core/sim/kernels/index.ts', '--baseDir', packageRoot, '--outFile', 'kernels.wasm', ...FLAGS],
    { stderr: process.stderr, writeFile: (name, content) => void outputs.push({ name, content, sources }) },
  );
  if (error) throw error;
  return outputs;
}
