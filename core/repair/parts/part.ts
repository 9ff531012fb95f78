import { NONE, stateLiteral } from '../../design/circuit.ts';
import { clockArea, type Regions } from '../../design/regions.ts';
import { type Binding, responseBit } from '../../patterns/binding.ts';
import { FIXED, type Pattern, UNKNOWN } from '../../patterns/pattern.ts';
import type { Model } from '../../safety/model.ts';
import type { Simulator } from '../../sim/simulator.ts';
import type { ConeCutter } from './cone.ts';
import type { Partition } from './partition.ts';
import { pick, pickRows, Selection } from './selection.ts';

/** One part of a design as a model of its own, and the way between the two. Valid until its cutter's next cut. */
export class Part {
  readonly model: Model;
  /** In the whole's numbers: its regions, and the stimulus bit of each of its scan cells. */
  readonly regions: number[];
  readonly scanBits: number[];
  private readonly whole: Model;
  private readonly cutter: ConeCutter;
  private readonly endpoints: number[];
  private readonly pinned: number[];
  /** For each of its protocol's inputs that is a port, the whole's signal. The foreign flip-flops follow. */
  private readonly signals: number[];

  constructor(whole: Model, cutter: ConeCutter, { endpointPart, pinned }: Partition, part: number) {
    const endpoints = [...endpointPart.keys()].filter((endpoint) => endpointPart[endpoint] === part);
    const circuit = cutter.cut(endpoints);
    const flops = endpoints.slice(0, circuit.flopCount);
    const { launch, wire, cell, through, longestPath } = whole.timing;
    const { longAbove } = whole.limits;
    const gates = cutter.gates.members;
    const regions = new Selection(whole.regions.capacity.length);
    const kept = new Set(cutter.inputs);
    this.whole = whole;
    this.cutter = cutter;
    this.endpoints = endpoints;
    this.scanBits = [...pick(whole.binding.endpointPlace, flops)];
    this.pinned = [...flops.keys()].filter((flop) => pinned[flops[flop]]);
    this.signals = [...whole.binding.input.keys()].filter((signal) => kept.has(whole.binding.input[signal]));
    this.model = {
      ...whole,
      circuit,
      binding: this.cutBinding(),
      timing: {
        launch: pickRows(launch, gates, 2),
        wire: pickRows(wire, cutter.arcs, 2),
        cell: pickRows(cell, cutter.arcs, 4),
        through: Float64Array.from(gates, (gate) => through[gate]),
        longestPath,
      },
      regions: this.cutRegions(regions),
      limits: {
        ...whole.limits,
        longAbove: longAbove && { ...longAbove, each: longAbove.each && pick(longAbove.each, endpoints) },
      },
    };
    this.regions = regions.members;
  }

  private cutBinding(): Binding {
    const { cutter, scanBits, endpoints } = this;
    const { binding } = this.whole;
    const counting = (length: number, from = 0) => Int32Array.from({ length }, (_, at) => from + at);
    const output = counting(endpoints.length - scanBits.length);
    const ports = pick(binding.input, this.signals, (port) => cutter.inputs.indexOf(port));
    return {
      flop: counting(scanBits.length),
      loadInverted: Uint8Array.from(pick(binding.loadInverted, scanBits)),
      unloadInverted: Uint8Array.from(pick(binding.unloadInverted, scanBits)),
      input: Int32Array.from([...ports, ...counting(cutter.foreignFlops.length, cutter.inputs.length)]),
      output,
      endpointPlace: Int32Array.from([...scanBits.keys(), ...output]),
      controls: Uint8Array.from(cutter.perInput(binding.controls, 0)),
      shiftInputs: Uint8Array.from(cutter.perInput(binding.shiftInputs, UNKNOWN)),
      flopCount: scanBits.length,
    };
  }

  private cutRegions(selected: Selection): Regions {
    const { regions } = this.whole;
    const gates = this.cutter.gates.members;
    for (const gate of gates) selected.add(regions.gateRegion[gate]);
    const firstAreaRegion = [0];
    const areaRegions = this.endpoints.flatMap((endpoint, at) => {
      const area = [...clockArea(regions, endpoint)];
      for (const region of area) selected.add(region);
      firstAreaRegion.push(firstAreaRegion[at] + area.length);
      return area;
    });
    return {
      shape: regions.shape,
      capacity: pick(regions.capacity, selected.members),
      gateRegion: pick(regions.gateRegion, gates, selected.placeOf),
      gateWeight: pick(regions.gateWeight, gates),
      endpointArea: Int32Array.from(this.endpoints.keys()),
      firstAreaRegion: Int32Array.from(firstAreaRegion),
      areaRegions: Int32Array.from(areaRegions, selected.placeOf),
    };
  }

  /** What the part sees of a pattern that a simulator of the whole holds in a lane. Only its own scan cells may change. */
  patternOf({ shape, stimulus, response }: Pattern, simulator: Simulator, lane: number): Pattern {
    const { circuit, binding } = this.whole;
    const { cycles } = shape;
    const inputs = Array.from({ length: cycles }, (_, cycle) => {
      const frame = simulator.frameAddress[simulator.frameOf(cycle, cycles)];
      const state = (flop: number) => simulator.valueAt(simulator.at(frame, stateLiteral(circuit, flop)), lane);
      const given = stimulus.subarray(binding.flop.length + cycle * binding.input.length);
      return [...pick(given, this.signals), ...this.cutter.foreignFlops.map(state)];
    });
    const own = Uint8Array.from([...pick(stimulus, this.scanBits), ...inputs.flat()]);
    const access = new Uint8Array(own.length).fill(FIXED);
    access.set(pick(shape.access, this.scanBits));
    for (const flop of this.pinned) access[flop] = FIXED;
    const expected = new Uint8Array(this.scanBits.length + cycles * this.model.binding.output.length).fill(UNKNOWN);
    this.endpoints.forEach((endpoint, at) => {
      const bit = responseBit(binding, endpoint, cycles);
      if (bit !== NONE) expected[responseBit(this.model.binding, at, cycles)] = response[bit];
    });
    const strobed = new Uint8Array(expected.length).fill(1);
    return { shape: { cycles, access, strobed, signature: '', appendable: false }, stimulus: own, response: expected };
  }

  get pinnedStates(): number[] {
    return this.pinned.map((flop) => stateLiteral(this.model.circuit, flop));
  }

  /** Those of the whole's faults that lie in the part, in rising order. */
  faultsOf(faults: Int32Array): Int32Array {
    const own: number[] = [];
    for (const fault of faults) {
      const site = this.cutter.sites.placeOf(fault >> 1);
      if (site !== NONE) own.push(2 * site + (fault & 1));
    }
    return Int32Array.from(own).sort();
  }

  endpointsOf(endpoints: number[]): number[] {
    return endpoints.map((endpoint) => this.endpoints.indexOf(endpoint)).filter((endpoint) => endpoint !== NONE);
  }
}
