import { named } from '../formats/liberty/make.ts';
import { UNCONNECTED } from '../formats/verilog/netlist.ts';
import { tabulate } from './cell-function.ts';
import { type CellFunction, flopState, isInternal, type LatchModel, latchState, UNKNOWN_INPUT } from './cell-model.ts';
import { FALSE, inputLiteral, LATCH, NONE, TRUE } from './circuit.ts';
import { type CellInputs, type GateBuilder, WIRE } from './gate-builder.ts';
import { netOnPin } from './link.ts';
import { unsited } from './logic-builder.ts';

/** For paths only: a change at either driver can change a shared net. */
const JOIN = tabulate({ op: 'xor', left: named(' earlier'), right: named(' added') });

/** What the drivers of a shared net, so far, come to. */
interface Bus {
  gate: number;
  driven: number;
  high: number;
  contention: number;
  joined: number;
}

/** Turns ports and cells into gates. */
export class CellGates {
  readonly launcher: number[] = [];
  readonly joins: number[] = [];
  readonly contention: number[] = [];
  /** For the gates that stand for a shared net's switching, the net. */
  readonly sharedElements = new Map<number, number>();
  /** By the number of the latch. */
  readonly latches: { instance: number; enable: number; data: number; value: number; isGate: boolean }[] = [];
  /** The nodes of the cells that a clock passes. */
  readonly clockNodes = new Set<number>();
  private readonly builder: GateBuilder;
  private readonly buses = new Map<number, Bus>();
  /** Where paths start that an output takes from inside its cell, and the gates of values that start none. */
  private readonly innerStarts = new Map<string, number>();
  private readonly innerValues = new Map<number, number>();

  constructor(builder: GateBuilder) {
    this.builder = builder;
  }

  addInputs(): void {
    const { builder } = this;
    const { inputs, pulse, driven, unknown } = builder.sources;
    inputs.forEach(({ name, net }, input) => {
      const literal = inputLiteral(input);
      builder.site(literal, NONE, name);
      const gate = builder.add(literal, NONE, name, net);
      this.launcher.push(NONE);
      if (pulse[input] !== NONE) builder.carrying.add(gate);
      if (!builder.linked.sharedNets.has(net)) return;
      const enable = driven[input] === NONE ? TRUE : driven[input];
      const high = builder.logic.both(enable, literal);
      this.buses.set(net, { gate, driven: enable, high, contention: FALSE, joined: 0 });
    });
    this.innerValues.set(unknown, NONE);
  }

  addStarts(instance: number): void {
    const { builder } = this;
    const { linked, sources, logic } = builder;
    const { starts, outputs, opaque } = linked.models[instance];
    const states = { named: (name: string) => unsited(sources.literalNamed(instance, name)) };
    for (const [pin, { expression, inputs }] of outputs) {
      const net = netOnPin(linked.netlist, instance, pin);
      if (net === UNCONNECTED) continue;
      if (starts.includes(pin)) {
        const literal = logic.build(expression, states);
        builder.site(literal, instance, pin);
        builder.add(literal, instance, pin, net);
        this.launcher.push(sources.flopNamed(instance, inputs[0]));
        continue;
      }
      for (const name of inputs.filter((each) => isInternal(each) && (opaque || each !== UNKNOWN_INPUT))) {
        const gate = builder.add(sources.literalNamed(instance, name), instance, pin);
        this.innerStarts.set(`${instance} ${pin}${name}`, gate);
        this.launcher.push(sources.latchNamed(instance, name) === NONE ? sources.flopNamed(instance, name) : LATCH);
      }
    }
  }

  /** A stored value that feeds a next state is a gate without arcs, as is the unknown: no path starts there. */
  addInnerValues(): void {
    const { builder, innerValues } = this;
    const { models } = builder.linked;
    for (const { instance, model } of builder.sources.flops) {
      for (const name of model.nextState.inputs.filter(isInternal))
        innerValues.set(builder.signal(instance, name), NONE);
    }
    const canBeUnknown = new Set(models)
      .values()
      .some(({ parts }) => parts.some(({ reads }) => reads.names.includes(UNKNOWN_INPUT)));
    if (!canBeUnknown) innerValues.delete(builder.sources.unknown);
    for (const literal of innerValues.keys()) innerValues.set(literal, builder.add(literal, NONE, ''));
  }

  private innerGate(instance: number, name: string, output: string | undefined): number {
    const start = this.innerStarts.get(`${instance} ${output}${name}`);
    return start ?? this.innerValues.get(this.builder.signal(instance, name)) ?? NONE;
  }

  /** A clock can come by the inputs in `passes`. */
  private addArcs(instance: number, names: string[], inputs: CellInputs, output?: string, passes?: string[]): void {
    for (let arc = 0; arc < names.length; arc++) {
      const name = names[arc];
      const at = inputs.placeOf(name);
      const from = inputs.drivers[at] === NONE ? this.innerGate(instance, name, output) : inputs.drivers[at];
      this.builder.addArc(from, name, inputs.sites[at], passes?.includes(name) === true);
    }
  }

  private build({ expression, consensus }: CellFunction, inputs: CellInputs): number {
    return this.builder.logic.build(expression, inputs, consensus);
  }

  private anyCarries(instance: number, pins: string[]): boolean {
    const { builder } = this;
    for (let at = 0; at < pins.length; at++) if (builder.carrying.has(builder.driver(instance, pins[at]))) return true;
    return false;
  }

  addPart(instance: number, part: number): void {
    const { builder } = this;
    const { linked, logic } = builder;
    const { parts, latches } = linked.models[instance];
    const { outputs, reads, passes, canFloat } = parts[part];
    const carries = this.anyCarries(instance, passes);
    const firstNode = logic.nodeCount;
    // The logic of a clock's cells is built a second time, and a pin's fault must reach both.
    const bufferAll = (carries && reads.names.length > 1) || latches.length > 0 || canFloat;
    const inputs = builder.readPins(instance, reads, bufferAll);
    if (latches.length > 0) this.addLatches(instance, latches, inputs, carries);
    for (let output = 0; output < outputs.length; output++) {
      const { pin, model } = outputs[output];
      const net = netOnPin(linked.netlist, instance, pin);
      // Built even when unconnected, since that is what ties the input sites to their pins.
      const literal = logic.build(model.expression, inputs, model.consensus);
      if (net === UNCONNECTED) continue;
      const driver = canFloat && linked.sharedNets.has(net) ? model.driver : undefined;
      if (!driver) builder.site(literal, instance, pin);
      this.addArcs(instance, model.inputs, inputs, pin, carries ? model.passes : undefined);
      const gate = builder.add(literal, instance, pin, driver ? UNCONNECTED : net, model);
      if (driver) this.join(net, gate, this.build(driver.enable, inputs), this.build(driver.data, inputs));
    }
    for (let node = firstNode; carries && node < logic.nodeCount; node++) this.clockNodes.add(node);
  }

  private addLatches(instance: number, latches: LatchModel[], inputs: CellInputs, isGate: boolean): void {
    latches.forEach((latch, index) => {
      const [enable, data, value] = [latch.enable, latch.data, latch.value].map((each) => this.build(each, inputs));
      const number = this.builder.sources.latchNamed(instance, latchState(index));
      this.latches[number] = { instance, enable, data, value, isGate };
    });
  }

  /** Adds a driver to a shared net, which is unknown while nothing drives it or while its drivers disagree. */
  private join(net: number, gate: number, enable: number, data: number): void {
    const { builder } = this;
    const { logic } = builder;
    const earlier = this.buses.get(net);
    const high = logic.both(enable, data);
    if (!earlier) return void this.buses.set(net, { gate, driven: enable, high, contention: FALSE, joined: 1 });
    const firstNode = logic.nodeCount;
    const fights = logic.both(logic.both(earlier.driven, enable), logic.differ(earlier.high, data));
    const bus = {
      gate: builder.count,
      driven: logic.either(earlier.driven, enable),
      high: logic.either(earlier.high, high),
      contention: logic.either(earlier.contention, fights),
      joined: earlier.joined + 1,
    };
    this.buses.set(net, bus);
    const resolved = logic.choose(logic.both(bus.driven, bus.contention ^ 1), bus.high, builder.sources.unknown);
    const { literal } = logic.buffer(unsited(resolved));
    const isLast = bus.joined === builder.linked.sharedNets.get(net)?.length;
    const [instance, pin] = [builder.gateInstance.items[gate], builder.gatePin[gate]];
    if (isLast) builder.site(literal, instance, pin);
    [earlier.gate, gate].forEach((from, at) => builder.addArc(from, JOIN.inputs[at], NONE, true));
    this.joins.push(builder.add(literal, NONE, builder.linked.netlist.netNames[net], isLast ? net : UNCONNECTED, JOIN));
    for (let node = firstNode; builder.carrying.has(bus.gate) && node < logic.nodeCount; node++)
      this.clockNodes.add(node);
    if (!isLast) return;
    this.contention.push(bus.contention);
    // The net's switching needs a place on the die, but that place is not on every path through the net.
    this.sharedElements.set(builder.add(literal, instance, ''), net);
  }

  /** Returns the endpoint gates. */
  addNextStates(instance: number): number[] {
    const { builder } = this;
    const { flops, reads } = builder.linked.models[instance];
    const inputs = builder.readPins(instance, reads, false, flops[0].stateName);
    return flops.map(({ nextState }) => {
      const literal = this.build(nextState, inputs);
      this.addArcs(instance, nextState.inputs, inputs);
      return builder.add(literal, instance, '', UNCONNECTED, nextState);
    });
  }

  /** What tells one bit of a multi-bit flip-flop from the others: the first output that shows it. */
  bitName(instance: number, bit: number): string {
    const { outputs, flops } = this.builder.linked.models[instance];
    const shown = [...outputs].find(([, { inputs }]) => inputs.length === 1 && inputs[0] === flopState(bit));
    return shown?.[0] ?? flops[bit].stateName;
  }

  addOutputPort(name: string, net: number): void {
    const { builder } = this;
    const driver = builder.netGate[net];
    const signal = builder.literalOf(driver);
    const site = builder.site(signal, NONE, name);
    const { literal } = builder.logic.buffer({ literal: signal, site });
    builder.addArc(driver, WIRE.inputs[0], site, false);
    builder.add(literal, NONE, name, UNCONNECTED, WIRE);
  }
}
