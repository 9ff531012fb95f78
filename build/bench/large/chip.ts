// A chip of copied blocks on a grid. Each copy takes half its data inputs from the copy before it, and half from the one
// in the row below, so a launch in one copy reaches into others. Every copy keeps its own scan chain and clock tree.
import { writeDef } from '../../../core/formats/def/writer.ts';
import type { EdgeDelays, SdfPin } from '../../../core/formats/sdf/delays.ts';
import { ONE_NET, UNCONNECTED } from '../../../core/formats/verilog/netlist.ts';
import type { Sink } from '../../../core/platform/files.ts';
import { type Block, CONTROLS } from './block.ts';

export interface Copy {
  block: Block;
  prefix: string;
  x: number;
  y: number;
  /** For each input port, the output of another copy that drives it, or a port of the chip. */
  sources: Map<string, { copy: Copy; port: string } | string>;
  /** For each output port that leaves the chip, its name there. */
  exits: Map<string, string>;
}

export interface Chip {
  copies: Copy[];
  inputs: string[];
  outputs: string[];
  width: number;
  height: number;
}

const COMMENT = 'Copies of reference designs, for benchmarks.';

export const localName = ({ prefix }: Copy, name: string) => prefix + name.replace(/\W/g, '_');

/** `sets` copies of each block, on a die that is about square. */
export function planChip(blocks: Block[], sets: number): Chip {
  const dies = blocks.map(({ loaded }) => loaded.placement.die);
  const [setWidth, rowHeight] = [dies.reduce((sum, die) => sum + die.right, 0), Math.max(...dies.map((d) => d.top))];
  const setsInRow = Math.ceil(Math.sqrt((sets * rowHeight) / setWidth));
  const perRow = setsInRow * blocks.length;
  const count = sets * blocks.length;
  const height = rowHeight * Math.ceil(count / perRow);
  const chip: Chip = { copies: [], inputs: [...CONTROLS], outputs: [], width: setsInRow * setWidth, height };
  for (let index = 0; index < count; index++) {
    const block = blocks[index % blocks.length];
    const left = index % perRow === 0 ? undefined : chip.copies[index - 1];
    const x = left ? left.x + left.block.loaded.placement.die.right : 0;
    const y = rowHeight * Math.floor(index / perRow);
    const copy: Copy = { block, prefix: `c${index}_`, x, y, sources: new Map(block.controls), exits: new Map() };
    const asPort = (ports: string[], port: string) => ports[ports.push(localName(copy, `pin_${port}`)) - 1];
    copy.sources.set(block.scanIn, asPort(chip.inputs, block.scanIn));
    block.dataInputs.forEach((port, bit) => {
      const driver: Copy | undefined = chip.copies[index - (bit % 2 === 0 ? 1 : perRow)];
      const outputs = driver?.block.dataOutputs ?? [];
      copy.sources.set(
        port,
        driver ? { copy: driver, port: outputs[bit % outputs.length] } : asPort(chip.inputs, port),
      );
    });
    for (const port of [block.scanOut, ...(index === count - 1 ? block.dataOutputs : [])])
      copy.exits.set(port, asPort(chip.outputs, port));
    chip.copies.push(copy);
  }
  return chip;
}

function netOfPort(copy: Copy, name: string): string {
  const source = copy.sources.get(name);
  if (source) return typeof source === 'string' ? source : netOfPort(source.copy, source.port);
  return `${copy.prefix}net${copy.block.loaded.design.netlist.ports.find((port) => port.name === name)?.net}`;
}

export function writeNetlist({ copies, inputs, outputs }: Chip, write: Sink): void {
  write(`// ${COMMENT}\nmodule chip (\n  ${[...inputs, ...outputs].join(',\n  ')}\n);\n`);
  write([...inputs.map((port) => `input ${port};\n`), ...outputs.map((port) => `output ${port};\n`)].join(''));
  for (const copy of copies) {
    const { ports, netNames, instanceNames, instanceCells, firstPin, pinNames, pinNets } =
      copy.block.loaded.design.netlist;
    const nets = Array.from(netNames, (name, net) => (net <= ONE_NET ? name : `${copy.prefix}net${net}`));
    for (const net of nets.slice(ONE_NET + 1)) write(`wire ${net};\n`);
    for (const { name, net } of ports) nets[net] = netOfPort(copy, name);
    for (const [port, exit] of copy.exits) write(`assign ${exit} = ${netOfPort(copy, port)};\n`);
    instanceNames.forEach((name, instance) => {
      const pins: string[] = [];
      for (let at = firstPin[instance]; at < firstPin[instance + 1]; at++)
        if (pinNets[at] !== UNCONNECTED) pins.push(`.${pinNames[at]}(${nets[pinNets[at]]})`);
      write(`${instanceCells[instance]} ${localName(copy, name)} (${pins.join(', ')});\n`);
    });
  }
  write('endmodule\n');
}

export function writePlacement({ copies, width, height }: Chip, write: Sink): void {
  const column = <T>(values: (copy: Copy) => T[]) => copies.flatMap(values);
  const loadedOf = (copy: Copy) => copy.block.loaded;
  const layout = {
    design: 'chip',
    unitsPerMicron: 1000,
    die: { left: 0, bottom: 0, right: width, top: height },
    names: column((copy) => loadedOf(copy).design.netlist.instanceNames.map((name) => localName(copy, name))),
    cells: column((copy) => loadedOf(copy).design.netlist.instanceCells),
    x: column((copy) => Array.from(loadedOf(copy).placement.x, (x) => copy.x + x)),
    y: column((copy) => Array.from(loadedOf(copy).placement.y, (y) => copy.y + y)),
  };
  writeDef(layout, write, COMMENT);
}

const delays = ({ rise, fall }: EdgeDelays) =>
  [rise, fall].map((ps) => (ps === undefined ? '()' : `(${ps / 1000}::${ps / 1000})`)).join(' ');

/** The chip's name for a pin or port of a copy that drives a wire. */
function driverName(copy: Copy, { instance, pin }: SdfPin): string {
  if (instance !== '') return `${localName(copy, instance)}/${pin}`;
  const source = copy.sources.get(pin) ?? pin;
  if (typeof source === 'string') return source;
  const { ports } = source.copy.block.loaded.design.netlist;
  const netOf = (name: string) => ports.find((port) => port.name === name)?.net;
  const last = source.copy.block.wires.find(({ to }) => to.instance === '' && netOf(to.pin) === netOf(source.port));
  if (!last?.from) throw new Error(`The SDF has no wire to ${source.port}.`);
  return driverName(source.copy, last.from);
}

export function writeDelays({ copies }: Chip, write: Sink): void {
  const cell = (type: string, instance: string, entries: () => void) => {
    write(`(CELL\n  (CELLTYPE "${type}")\n  (INSTANCE ${instance})\n  (DELAY\n    (ABSOLUTE\n`);
    entries();
    write('    )\n  )\n)\n');
  };
  write(`(DELAYFILE\n(SDFVERSION "3.0")\n(DESIGN "chip")\n// ${COMMENT}\n(DIVIDER /)\n(TIMESCALE 1ns)\n`);
  cell('chip', '', () => {
    for (const copy of copies) {
      for (const wire of copy.block.wires) {
        const to = wire.to.instance === '' ? copy.exits.get(wire.to.pin) : driverName(copy, wire.to);
        if (to && wire.from) write(`    (INTERCONNECT ${driverName(copy, wire.from)} ${to} ${delays(wire)})\n`);
      }
    }
  });
  for (const copy of copies) {
    const { instanceNames, instanceCells } = copy.block.loaded.design.netlist;
    instanceNames.forEach((name, instance) => {
      const entries = (copy.block.arcs.get(name) ?? []).map((arc) => {
        const from = arc.fromEdge ? `(${arc.fromEdge === 'rise' ? 'posedge' : 'negedge'} ${arc.from})` : arc.from;
        return `    (IOPATH ${from} ${arc.to} ${delays(arc)})\n`;
      });
      if (entries.length > 0) cell(instanceCells[instance], localName(copy, name), () => write(entries.join('')));
    });
  }
  write(')\n');
}
