import { IntList } from '../platform/int-list.ts';
import { sharedBytes, sharedInts } from '../platform/shared.ts';
import type { CellGates } from './cell-gates.ts';
import { type CellFunction, isInternal, latchState } from './cell-model.ts';
import { type Clocking, FALSE, inputLiteral, NONE, TRUE } from './circuit.ts';
import type { GateBuilder } from './gate-builder.ts';
import { unsited } from './logic-builder.ts';

/** What a signal depends on, as bits. */
const [ON_STATE, ON_PULSE] = [1, 2];

interface Control {
  from: number;
  instance: number;
  pin: string;
  latched: boolean;
  victims: Set<number>;
}

/** Works out when each flip-flop captures, is set or is reset, and what each latch holds. Adds the controls. */
export class ClockNetwork {
  /** The gates between a clock input and a flip-flop or a latch. */
  readonly onClockPath = new Set<number>();
  readonly endpointPin = new Map<number, string>();
  readonly flopClock: number[] = [];
  readonly flopForced: number[] = [];
  private readonly builder: GateBuilder;
  private readonly cells: CellGates;
  private readonly nextOfNode = new Map<number, number>();
  private readonly controls = new Map<string, Control>();
  private readonly trees = new Map<number, { inputs: number[]; controls: Control[]; parity?: number }>();
  /** For each node so far: its value while the clocks rest, if that is constant, and what it depends on. */
  private readonly atRest = new IntList();
  private readonly dependence = new IntList();

  constructor(builder: GateBuilder, cells: CellGates) {
    this.builder = builder;
    this.cells = cells;
    const { pulse, idle, unknown, inputs, firstLatchState } = builder.sources;
    for (let node = 0; node <= unknown >> 1; node++) {
      const pulses = node > 0 && node <= inputs.length && pulse[node - 1] !== NONE;
      this.atRest.add(node === 0 ? FALSE : pulses ? idle[node - 1] : NONE);
      this.dependence.add(pulses ? ON_PULSE : node > inputs.length ? ON_STATE : 0);
    }
    // Across the edge, a clock gate's latch holds what it shows now.
    cells.latches.forEach(({ value }, latch) => this.nextOfNode.set((firstLatchState >> 1) + latch, value));
  }

  private restOf(literal: number): number {
    const rest = this.atRest.items[literal >> 1];
    return rest === NONE ? NONE : rest ^ (literal & 1);
  }

  private analyse(literal: number): { rest: number; depends: number } {
    const { atRest, dependence } = this;
    const fanins = this.builder.logic.fanins.items;
    for (let node = atRest.length; node <= literal >> 1; node++) {
      const a = this.restOf(fanins[2 * node]);
      const b = this.restOf(fanins[2 * node + 1]);
      atRest.add(a === FALSE || b === FALSE ? FALSE : a === TRUE ? b : NONE);
      dependence.add(dependence.items[fanins[2 * node] >> 1] | dependence.items[fanins[2 * node + 1] >> 1]);
    }
    return { rest: this.restOf(literal), depends: dependence.items[literal >> 1] };
  }

  /** A signal just after the clock edge, before any flip-flop has answered it. */
  private next(literal: number): number {
    const { logic, sources } = this.builder;
    const node = literal >> 1;
    let next = this.nextOfNode.get(node);
    if (next === undefined) {
      const pulse = sources.pulse[node - 1] ?? NONE;
      if (pulse !== NONE) {
        const idle = sources.idle[node - 1];
        next = logic.both(logic.either(inputLiteral(node - 1) ^ idle, pulse), (pulse + 2) ^ 1) ^ idle;
      } else if (this.cells.clockNodes.has(node)) {
        const [a, b] = logic.faninsOf(node);
        const [nextA, nextB] = [this.next(a), this.next(b)];
        next = nextA === a && nextB === b ? 2 * node : logic.copy(node, nextA, nextB);
      } else next = 2 * node;
      this.nextOfNode.set(node, next);
    }
    return next ^ (literal & 1);
  }

  private control(from: number, instance: number, pin: string, latched = false): Control {
    const key = `${instance} ${pin}`;
    const control = this.controls.get(key) ?? { from, instance, pin, latched, victims: new Set<number>() };
    this.controls.set(key, control);
    return control;
  }

  /** The clock inputs and controls behind a gate. `parity` is there if only buffers and inverters lie between. */
  private tree(leaf: number) {
    const known = this.trees.get(leaf);
    if (known) return known;
    const { builder } = this;
    const { truth, carrying, carryingArcs, gatePin, arcPin, sources, linked } = builder;
    const [firstArc, arcFrom] = [builder.firstArc.items, builder.arcFrom.items];
    const [firstRow, gateInstance] = [builder.firstRow.items, builder.gateInstance.items];
    const tree: { inputs: number[]; controls: Control[]; parity?: number } = { inputs: [], controls: [] };
    const members = new Set(carrying.has(leaf) ? [leaf] : []);
    let [direct, parity] = [members.size > 0, 0];
    for (const gate of members) {
      if (gate < sources.inputs.length) {
        tree.inputs.push(gate);
        continue;
      }
      this.onClockPath.add(gate);
      direct &&= firstArc[gate + 1] - firstArc[gate] === 1 && truth[firstRow[gate]] !== truth[firstRow[gate] + 1];
      parity ^= truth[firstRow[gate]];
      const instance = gateInstance[gate];
      for (let arc = firstArc[gate]; arc < firstArc[gate + 1]; arc++) {
        const [from, pin] = [arcFrom[arc], arcPin[arc]];
        if (carryingArcs.has(arc)) members.add(from);
        else if (instance === NONE) tree.controls.push(this.control(from, gateInstance[from], ' driver'));
        else if (!isInternal(pin)) {
          const latched = linked.models[instance].outputs.get(gatePin[gate])?.passes.includes(pin) === false;
          tree.controls.push(this.control(from, instance, pin, latched));
        }
      }
    }
    this.trees.set(leaf, direct ? { ...tree, parity } : tree);
    return direct ? { ...tree, parity } : tree;
  }

  private withoutSites(instance: number, { expression, consensus }: CellFunction, map = (literal: number) => literal) {
    const { builder } = this;
    const operands = { named: (name: string) => unsited(map(builder.signal(instance, name))) };
    return builder.logic.build(expression, operands, consensus);
  }

  private watchPins(instance: number, pins: string[], victim: number): void {
    for (const pin of pins.filter((name) => !isInternal(name))) {
      const from = this.builder.driver(instance, pin);
      for (const control of this.builder.carrying.has(from)
        ? this.tree(from).controls
        : [this.control(from, instance, pin)])
        control.victims.add(victim);
    }
  }

  private buildFlop(flop: number, nextState: number) {
    const { builder } = this;
    const { logic, sources } = builder;
    const { instance, model, state } = sources.flops[flop];
    const [clear, preset] = [model.clear, model.preset].map((each) =>
      each ? this.withoutSites(instance, each) : FALSE,
    );
    const forced = logic.either(clear, preset);
    const { depends } = this.analyse(forced);
    if (depends & ON_STATE) {
      const pins = [model.clear, model.preset].flatMap((each) => each?.inputs ?? []).filter((pin) => !isInternal(pin));
      for (const pin of pins) this.control(builder.driver(instance, pin), instance, pin).victims.add(state);
    }
    const leaf = builder.driver(instance, model.clockPin);
    const { inputs, controls, parity } = this.tree(leaf);
    for (const { victims } of controls) victims.add(state);
    this.flopClock.push(inputs[0] ?? NONE);
    this.flopForced.push(forced);
    const level = builder.literalOf(leaf) ^ Number(model.fallingEdge);
    const restless = depends !== 0;
    if (parity !== undefined) {
      const trailing = parity ^ Number(model.fallingEdge) ^ sources.idle[inputs[0]];
      const fires = sources.pulse[inputs[0]] + 2 * trailing;
      return {
        clear,
        preset,
        leaf,
        level,
        restless,
        nextLevel: NONE,
        fires,
        captured: nextState,
        gated: 0,
        trailing: trailing === 1,
      };
    }
    const nextLevel = this.next(level);
    const fires = logic.both(level ^ 1, nextLevel);
    const { literal: captured } = logic.buffer(unsited(logic.choose(fires, nextState, state)));
    const trailing = inputs.length > 0 && this.analyse(level).rest !== FALSE;
    return { clear, preset, leaf, level, restless, nextLevel, fires, captured, gated: 1, trailing };
  }

  private buildLatches() {
    const { builder, cells } = this;
    const { logic, sources, linked } = builder;
    return cells.latches.map(({ instance, value, isGate, ...literals }, latch) => {
      const state = sources.firstLatchState + 2 * latch;
      const { latches } = linked.models[instance];
      const model = latches[latch - sources.latchNamed(instance, latchState(0))];
      const nextEnable = this.withoutSites(instance, model.enable, (literal) => this.next(literal));
      if (!isGate) this.watchPins(instance, model.value.inputs, state);
      return { ...literals, nextEnable, held: logic.choose(nextEnable, sources.unknown, value) };
    });
  }

  /** `nextStates` has a literal for each flip-flop. `plain` says that none of this is needed to simulate the design. */
  finish(nextStates: Int32Array): { clocking: Clocking; plain: boolean } {
    const { builder, cells } = this;
    const { sources, logic } = builder;
    const flops = Array.from(nextStates, (nextState, flop) => this.buildFlop(flop, nextState));
    const latches = this.buildLatches();
    const gatedGates = [...this.onClockPath].filter((gate) => this.tree(gate).parity === undefined);
    const edges = gatedGates.map((gate) => logic.differ(builder.literalOf(gate), this.next(builder.literalOf(gate))));
    const controls = [...this.controls.values()];
    for (const { from, instance, pin } of controls)
      this.endpointPin.set(builder.addProbe(from, instance, pin), pin.trim());
    const pulsing = sharedInts(builder.count).fill(NONE);
    gatedGates.forEach((gate, i) => (pulsing[gate] = edges[i]));
    const carries = sharedBytes(builder.arcFrom.length);
    for (const arc of builder.carryingArcs) carries[arc] = 1;
    const firstVictim = [0];
    controls.forEach(({ victims }, control) => firstVictim.push(firstVictim[control] + victims.size));

    const trailing = flops.some((flop) => flop.trailing);
    const plain = !trailing && latches.length === 0 && flops.every(({ gated, restless }) => !gated && !restless);
    const column = <Key extends string>(rows: Record<Key, number>[], key: Key) =>
      sharedInts(rows.map((row) => row[key]));
    const clocking: Clocking = {
      clocks: sharedInts([...new Set([...this.trees.values()].flatMap(({ inputs }) => inputs))]),
      idle: sharedBytes(sources.idle),
      pulse: sharedInts(sources.pulse),
      driven: sharedInts(sources.driven),
      phases: plain ? 1 : 2,
      trailing,
      halfCycles: trailing || cells.latches.some(({ isGate }) => !isGate),
      level: column(flops, 'level'),
      nextLevel: column(flops, 'nextLevel'),
      fires: column(flops, 'fires'),
      gated: sharedBytes(flops.map(({ gated }) => gated)),
      trails: sharedBytes(flops.map((flop) => Number(flop.trailing))),
      captured: column(flops, 'captured'),
      clear: column(flops, 'clear'),
      preset: column(flops, 'preset'),
      latches: {
        firstState: sources.firstLatchState,
        data: column(latches, 'data'),
        enable: column(latches, 'enable'),
        nextEnable: column(latches, 'nextEnable'),
        held: column(latches, 'held'),
      },
      leaf: column(flops, 'leaf'),
      carries,
      pulsing,
      firstVictim: sharedInts(firstVictim),
      victims: sharedInts(controls.flatMap(({ victims }) => [...victims])),
      latched: sharedBytes(controls.map(({ latched }) => Number(latched))),
    };
    return { clocking, plain };
  }
}
