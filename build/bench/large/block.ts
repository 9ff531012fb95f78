import { type Interconnect, type IoPath } from '../../../core/formats/sdf/delays.ts';
import { readSdf } from '../../../core/formats/sdf/reader.ts';
import { fileSource } from '../../../core/formats/text/source.ts';
import { type Loaded, loadInputs, SILENT } from '../../../core/flow/load.ts';
import { DEFAULT_SETTINGS } from '../../../core/flow/settings.ts';
import { isAtSpeed, PULSE, ZERO } from '../../../core/patterns/pattern.ts';
import { referenceFiles } from '../reference.ts';

/** The inputs that all blocks share. */
export const CONTROLS = ['clock', 'reset', 'scan_enable'] as const;

/** A reference design, ready to be copied into a chip. */
export interface Block {
  loaded: Loaded;
  /** By port name. */
  controls: Map<string, (typeof CONTROLS)[number]>;
  scanIn: string;
  scanOut: string;
  dataInputs: string[];
  dataOutputs: string[];
  wires: Interconnect[];
  /** By instance name. */
  arcs: Map<string, IoPath[]>;
  /** The scan loads of its at-speed patterns, N bits included. */
  loads: Uint8Array[];
}

export function readBlock(data: string, name: string): Block {
  const files = referenceFiles(data, name);
  const loaded = loadInputs(files, DEFAULT_SETTINGS, SILENT);
  const { protocol, patterns } = loaded.test;
  const { binding } = loaded.model;
  const [scanIn, scanOut] = [
    protocol.inputs[protocol.chains[0].scanIn].name,
    protocol.outputs[protocol.chains[0].scanOut].name,
  ];
  const controls: Block['controls'] = new Map();
  protocol.inputs.forEach(({ name: port }, signal) => {
    if (!binding.controls[binding.input[signal]]) return;
    const shifting = protocol.shiftInputs[signal];
    controls.set(port, shifting === PULSE ? 'clock' : shifting === ZERO ? 'reset' : 'scan_enable');
  });
  const wires: Interconnect[] = [];
  const arcs: IoPath[] = [];
  const sink = {
    cell() {},
    ioPath: (arc: IoPath) => void arcs.push({ ...arc }),
    interconnect: (wire: Interconnect) => void wires.push(structuredClone(wire)),
  };
  readSdf(fileSource(files.sdf), sink, SILENT.notify);
  const named = (ports: { name: string }[]) => ports.map((port) => port.name);
  return {
    loaded,
    controls,
    scanIn,
    scanOut,
    dataInputs: named(loaded.design.inputs).filter((port) => !controls.has(port) && port !== scanIn),
    dataOutputs: named(loaded.design.outputs).filter((port) => port !== scanOut),
    wires,
    arcs: Map.groupBy(arcs, ({ instance }) => instance),
    loads: [...patterns].filter(isAtSpeed).map(({ stimulus }) => stimulus.slice(0, binding.flop.length)),
  };
}
