import type { Netlist } from '../../formats/verilog/netlist.ts';
import type { Sink } from '../../platform/files.ts';
import { PULSE } from '../pattern.ts';
import type { Stretch } from '../tester/cutter.ts';
import { type Conversion, type Plate, Plates, spell } from '../tester/plates.ts';
import type { Pins, Vector } from '../tester/vector.ts';
import { connections, identifier } from './ports.ts';

export const TESTBENCH_MODULE = 'launchsafe_tb';
const BITS = '01x?z';
// Simulators limit the length of a token.
const LITERAL_BITS = 1000;

function literal(values: Uint8Array): string {
  const parts = spell(values, BITS).match(new RegExp(`.{1,${LITERAL_BITS}}`, 'g')) ?? [];
  const spelled = parts.map((part) => `${part.length}'b${part}`);
  return parts.length === 1 ? spelled[0] : `{${spelled.join(',\n      ')}}`;
}

/** A name as a Verilog string. */
const text = (name: string) =>
  `"${Buffer.from(name)
    .toString('latin1')
    .replace(/[^ !#-[\]-~]/g, (c) => `\\${c.charCodeAt(0).toString(8).padStart(3, '0')}`)}"`;

const picoseconds = (femtoseconds: number) => Math.round(femtoseconds / 1000);

/** One tester cycle under a plate. At equal times outputs are compared first. */
function plateTask({ period, edges }: Plate, index: number, { inputs }: Pins): string {
  const events: [time: number, statement: string][] = [];
  edges.forEach((each, signal) => {
    const output = signal - inputs.length;
    if (!each || output < 0) return;
    for (const time of new Set([each.time, each.end])) {
      events.push([time, `if (expected[${output}] !== 1'bx) compare(${output}, ${time === each.end ? 1 : 0});`]);
    }
  });
  inputs.forEach((_, input) => {
    const { time = 0, end = 0, rest } = edges[input] ?? {};
    const settle = `d${input} = level[${input}];`;
    if (rest === undefined) events.push([time, settle]);
    else
      events.push(
        [0, settle],
        [time, `if (pulse[${input}]) begin d${input} = ~level[${input}]; clocked = 1; end`],
        [end, settle],
      );
  });
  let now = 0;
  const waitFor = (time: number) => (picoseconds(time) > now ? `#${-now + (now = picoseconds(time))} ` : '');
  const lines = events.sort((a, b) => a[0] - b[0]).map(([time, statement]) => `    ${waitFor(time)}${statement}\n`);
  return `  task timing_${index}; begin\n${lines.join('')}    ${waitFor(period)};\n  end endtask\n`;
}

function declarations({ design, pins }: Conversion, netlist: Netlist, compressed: boolean): string {
  const { inputs, outputs, chains } = pins;
  const wires = new Map(netlist.ports.map(({ name }, port) => [name, `p${port}`]));
  const longest = chains.reduce((most, { length }) => Math.max(most, length), 0);
  const cases = (statements: string[]) => statements.join('\n        ');
  const seen = outputs.map(({ name }, output) => `${output}: seen = ${wires.get(name)};`);
  const ports = outputs.map(({ name }, output) => `${output}: $write("%s", ${text(name)});`);
  const cells = chains.map(({ name, scanOut, length }) =>
    compressed
      ? `${scanOut}: $write("channel %s shift %0d", ${text(outputs[scanOut].name)}, depth + clocked);`
      : `${scanOut}: $write("chain %s position %0d", ${text(name)}, ${length - 1} - depth - clocked);`,
  );
  const shifted = chains.map(
    ({ scanIn, scanOut }, chain) =>
      `level[${scanIn}] = load_${chain}[left]; expected[${scanOut}] = unload_${chain}[left];`,
  );
  return `// Scan patterns applied as a tester would, written by Launchsafe.
// Compile this with the netlist and its cell models. The last line of the log starts with PASS or FAIL.
\`timescale 1ps / 1ps
module ${TESTBENCH_MODULE};
${netlist.ports.map((_, port) => `  wire p${port};`).join('\n')}
${inputs.map(({ name }, input) => `  reg d${input}; assign ${wires.get(name)} = d${input};`).join('\n')}
  ${identifier(design)} dut (
    ${connections(netlist).join(',\n    ')}
  );

  reg [0:${inputs.length - 1}] level, pulse;
  reg [0:${outputs.length - 1}] expected;
${chains.map((_, chain) => `  reg [${2 * longest}:0] load_${chain}, unload_${chain};`).join('\n')}
  // The cycle is -1 during an unload, where depth counts the shifts so far.
  integer pattern = 0, cycle = 0, depth = 0, clocked = 0, compared = 0, mismatches = 0;

  task compare(input integer port, input integer counts);
    reg seen;
    begin
      case (port)
        ${cases(seen)}
      endcase
      compared = compared + counts;
      if (seen !== expected[port]) begin
        mismatches = mismatches + 1;
        $write("MISMATCH pattern %0d ", pattern);
        if (cycle >= 0) $write("cycle %0d output ", cycle);
        if (cycle >= 0) case (port)
        ${cases(ports)}
        endcase else case (port)
        ${cases(cells)}
        endcase
        $display(": expected %b, got %b", expected[port], seen);
      end
    end
  endtask

  task apply(input integer timing, input integer turns, input shifts,
      input [0:${inputs.length - 1}] levels, pulses, input [0:${outputs.length - 1}] expects);
    integer left;
    begin
      level = levels;
      pulse = pulses;
      expected = expects;
      for (left = turns - 1; left >= 0; left = left - 1) begin
        if (shifts) begin
        ${cases(shifted)}
        end
        clocked = 0;
        tick(timing);
        depth = depth + clocked;
      end
    end
  endtask
`;
}

/** Writes a self-contained Verilog testbench that applies a file's tester cycles, each with its timing. */
export function writeTestbench(from: Conversion, netlist: Netlist, write: Sink, compressed = false): void {
  const { pins, replay } = from;
  const { inputs, chains, idle } = pins;
  const plates = new Plates(pins);
  const numbers = new Map<Plate, number>();
  const apply = (vector: Vector) => {
    const plate = plates.of(vector);
    if (!numbers.has(plate)) numbers.set(plate, numbers.size);
    const values = plates.values(vector);
    const driven = values.subarray(0, inputs.length);
    const levels = driven.map((value, input) => (value === PULSE ? idle[input] : value));
    const bits = [levels, driven.map((value) => Number(value === PULSE)), values.subarray(inputs.length)];
    for (const [chain, { scanIn, scanOut }] of vector.streams ? chains.entries() : []) {
      write(`    load_${chain} = ${literal(plates.turnsOf(vector, scanIn))};\n`);
      write(`    unload_${chain} = ${literal(plates.turnsOf(vector, inputs.length + scanOut))};\n`);
    }
    write(
      `    apply(${numbers.get(plate)}, ${vector.turns}, ${vector.streams ? 1 : 0}, ${bits.map(literal).join(', ')});\n`,
    );
  };
  const stretch = (own: Stretch) => {
    if (own.kind === 'scan') write(`    pattern = ${own.pattern - 1}; cycle = -1; depth = 0;\n`);
    if (own.kind === 'capture') write(`    pattern = ${own.pattern}; cycle = ${own.cycle};\n`);
    own.vectors.forEach(apply);
  };
  write(`${declarations(from, netlist, compressed)}\n  initial begin\n`);
  replay({ stretch });
  write(`    $display("%s: %0d mismatches in %0d compared bits", mismatches == 0 ? "PASS" : "FAIL", mismatches, compared);
    $finish;
  end

  task tick(input integer timing);
    case (timing)
${[...numbers.values()].map((index) => `      ${index}: timing_${index};`).join('\n')}
    endcase
  endtask
`);
  for (const [plate, index] of numbers) write(`\n${plateTask(plate, index, pins)}`);
  write('endmodule\n');
}
