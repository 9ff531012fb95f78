// A design that is nearly all flip-flops, so that its pattern file is huge for little simulation. Each flip-flop
// captures the XOR of itself and the next, and the expected values are worked out here, not by the simulator.
import path from 'node:path';
import { ONE, PULSE, UNKNOWN, ZERO } from '../../../core/patterns/pattern.ts';
import { type NewPattern, writeStil } from '../../../core/patterns/stil/write.ts';
import { type Sink, writeWhole } from '../../../core/platform/files.ts';
import { Random } from '../../../core/platform/random.ts';
import { referenceFiles } from '../reference.ts';

const CELLS = 20_000;
const CYCLES = 2;
const INPUTS = ['clock', 'reset_n', 'scan_enable', 'scan_in'];
/** A load and an unload, a character for each cell. */
export const BYTES_PER_PATTERN = 2 * CELLS;

function writeNetlist(write: Sink): void {
  write(`module registers (${INPUTS.join(', ')}, scan_out);\ninput ${INPUTS.join(', ')};\noutput scan_out;\n`);
  for (let cell = 0; cell < CELLS; cell++) write(`wire d${cell}, q${cell};\n`);
  for (let cell = 0; cell < CELLS; cell++) {
    const pins = `.D(d${cell}), .SI(${cell === 0 ? 'scan_in' : `q${cell - 1}`}), .Q(q${cell})`;
    write(`XOR2X1_RVT x${cell} (.A1(q${cell}), .A2(q${(cell + 1) % CELLS}), .Y(d${cell}));\n`);
    write(`SDFFARX1_RVT r${cell} (.CLK(clock), .RSTB(reset_n), .SE(scan_enable), ${pins});\n`);
  }
  write(`assign scan_out = q${CELLS - 1};\nendmodule\n`);
}

function* patterns(count: number): Generator<NewPattern> {
  const capture = [PULSE, ONE, ZERO, ZERO];
  for (let index = 0; index < count; index++) {
    const random = new Random(index);
    const stimulus = new Uint8Array(CELLS + CYCLES * INPUTS.length);
    for (let cell = 0, bits = 0; cell < CELLS; cell++, bits >>>= 1) {
      if (cell % 32 === 0) bits = random.bits();
      stimulus[cell] = bits & 1;
    }
    stimulus.set([...capture, ...capture], CELLS);
    const response = new Uint8Array(CELLS + CYCLES).fill(UNKNOWN);
    // Over two captures the next cell's value cancels.
    for (let cell = 0; cell < CELLS; cell++) response[cell] = stimulus[cell] ^ stimulus[(cell + 2) % CELLS];
    yield { cycles: CYCLES, stimulus, response };
  }
}

export function buildRegisters(data: string, folder: string, patternCount: number) {
  const files = {
    netlist: path.join(folder, 'registers.v'),
    liberty: referenceFiles(data, 'b14').liberty,
    patterns: path.join(folder, `registers-${patternCount}.stil`),
  };
  const cells = Array.from({ length: CELLS }, (_, cell) => `registers.r${cell}.SI`);
  const test = {
    design: 'registers',
    inputs: INPUTS,
    outputs: ['scan_out'],
    chains: [{ name: 'chain', scanIn: 3, scanOut: 0, cells, inversions: new Array<number>(CELLS + 1).fill(0) }],
    shiftInputs: Uint8Array.of(PULSE, ONE, ONE, UNKNOWN),
    heldInputs: Uint8Array.of(UNKNOWN, ONE, ZERO, UNKNOWN),
    clocks: [0],
    patterns: patterns(patternCount),
  };
  writeWhole(files.netlist, writeNetlist);
  writeWhole(files.patterns, (write) => writeStil(test, write));
  return files;
}
