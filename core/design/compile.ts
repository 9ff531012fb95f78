import { FileCode } from '../diagnostics/codes.ts';
import { fail } from '../diagnostics/diagnostic.ts';
import { ONE_NET, UNCONNECTED, ZERO_NET } from '../formats/verilog/netlist.ts';
import { sharedBytes, sharedInts } from '../platform/shared.ts';
import { CellGates } from './cell-gates.ts';
import type { CellModel } from './cell-model.ts';
import { type Design, FALSE, NONE, TRUE } from './circuit.ts';
import { ClockNetwork } from './clock-network.ts';
import { DesignCode } from './codes.ts';
import { gather } from './columns.ts';
import { type ClockHints, findClocks, NO_HINTS } from './find-clocks.ts';
import { GateBuilder } from './gate-builder.ts';
import type { LinkedNetlist } from './link.ts';
import { Sources } from './sources.ts';

function findSpecial({ linked, firstArc, gateInstance }: GateBuilder, onClockPath: Set<number>): Design['special'] {
  const { models } = linked;
  const gating = [...onClockPath].filter((gate) => firstArc.items[gate + 1] - firstArc.items[gate] > 1);
  const clockGates = new Set(gating.map((gate) => gateInstance.items[gate]));
  const kinds = [...new Set(models)];
  const instancesOf = (isWanted: (model: CellModel) => boolean) => {
    const wanted = new Set(kinds.filter(isWanted));
    const instances: number[] = [];
    if (wanted.size > 0) models.forEach((model, instance) => wanted.has(model) && instances.push(instance));
    return instances;
  };
  return {
    clockGates: [...clockGates].filter((instance) => instance !== NONE).sort((a, b) => a - b),
    latches: instancesOf(({ latches }) => latches.length > 0).filter((instance) => !clockGates.has(instance)),
    blackBoxes: instancesOf(({ opaque, outputs }) => opaque && outputs.size > 0),
    threeStates: instancesOf(({ opaque, parts }) => !opaque && parts.some(({ canFloat }) => canFloat)),
  };
}

/** The loads on each gate's net, as if it were an element. */
function weighGates({ linked, gateInstance, gateNet, count }: GateBuilder, { sharedElements }: CellGates): Int32Array {
  const weights = new Int32Array(count);
  for (let gate = 0; gate < count; gate++) {
    const net = gateNet.items[gate];
    if (gateInstance.items[gate] !== NONE && net !== UNCONNECTED) weights[gate] = linked.loads[net];
  }
  for (const [gate, net] of sharedElements) weights[gate] = linked.loads[net];
  return weights;
}

function addLogic(cells: CellGates, order: Int32Array): void {
  for (let at = 0; at < order.length; at++) cells.addPart(order[at] >> 1, order[at] & 1);
}

function inOrder(names: string[], order: Int32Array): string[] {
  const sorted = new Array<string>(order.length);
  for (let at = 0; at < order.length; at++) sorted[at] = names[order[at]];
  return sorted;
}

export function compileDesign(linked: LinkedNetlist, hints: ClockHints = NO_HINTS): Design {
  const { netlist, models } = linked;
  const inputs = netlist.ports.filter((port) => port.direction !== 'output');
  const outputs = netlist.ports.filter((port) => port.direction !== 'input');
  for (const clock of hints.complete ? [] : hints.pulsed.keys()) {
    if (inputs.some(({ name }) => name === clock)) continue;
    const message = `${clock} cannot be a clock: module ${netlist.module} has no such input`;
    fail(FileCode.usage, message, 'Name one bit of an input port.', { file: netlist.file });
  }
  const sources = new Sources(inputs, models, findClocks(linked, hints));
  const { flops } = sources;
  if (flops.length === 0) {
    const remedy = 'Give the scan-inserted netlist, and a library with ff groups.';
    fail(DesignCode.noFlipFlops, `module ${netlist.module} has no flip-flops`, remedy, { file: netlist.file });
  }

  const builder = new GateBuilder(linked, sources);
  const cells = new CellGates(builder);
  cells.addInputs();
  models.forEach((model, instance) => {
    if (model.flops.length + model.latches.length > 0 || model.opaque) cells.addStarts(instance);
  });
  const firstLogic = builder.count;
  builder.add(FALSE, NONE, "1'b0", ZERO_NET);
  builder.add(TRUE, NONE, "1'b1", ONE_NET);
  cells.addInnerValues();
  addLogic(cells, linked.logicOrder);
  const firstEndpoint = builder.count;
  const network = new ClockNetwork(builder, cells);
  const { endpointPin, onClockPath } = network;
  for (const instance of new Set(flops.map((flop) => flop.instance))) {
    const bits = cells.addNextStates(instance);
    if (bits.length > 1) bits.forEach((gate, bit) => endpointPin.set(gate, cells.bitName(instance, bit)));
  }
  for (const { name, net } of outputs) cells.addOutputPort(name, net);
  const firstControl = builder.count;
  const { clocking, plain } = network.finish(builder.literal.items.slice(firstEndpoint, firstEndpoint + flops.length));

  const { logic, sites, siteOrder } = builder.logic.finish(builder.gateSites.view(), builder.arcSites.view());
  const gates = {
    count: builder.count,
    firstLogic,
    firstEndpoint,
    firstControl,
    launcher: sharedInts(cells.launcher),
    joins: sharedInts(cells.joins),
    literal: builder.literal.share(),
    firstArc: builder.firstArc.share(),
    arcFrom: builder.arcFrom.share(),
    firstRow: builder.firstRow.share(),
    truth: sharedBytes(builder.truth),
  };
  const gateWeight = weighGates(builder, cells);
  const gatedClocks = [...onClockPath].filter((gate) => clocking.pulsing[gate] !== NONE);
  const gatedClockWeight = new Map(gatedClocks.map((gate) => [gate, gateWeight[gate]]));
  for (const gate of onClockPath) gateWeight[gate] = 0;
  const special = findSpecial(builder, onClockPath);
  const circuit = {
    inputCount: inputs.length,
    outputCount: outputs.length,
    flopCount: flops.length,
    logic,
    gates,
    sites,
    clocking,
    unknown: sources.unknown,
    contention: sharedInts(cells.contention),
    plain: plain && special.blackBoxes.length + special.threeStates.length === 0,
    flopClock: sharedInts(network.flopClock),
    flopForced: sharedInts(network.flopForced),
  };
  return {
    netlist,
    circuit,
    inputs,
    outputs,
    flopInstance: flops.map(({ instance }) => instance),
    flopModel: flops.map(({ model }) => model),
    flopClockGate: [...clocking.leaf],
    endpointPin,
    special,
    gateInstance: builder.gateInstance.share(),
    gatePin: builder.gatePin,
    gateNet: builder.gateNet.share(),
    gateWeight,
    gatedClockWeight,
    arcPin: builder.arcPin,
    siteInstance: gather(builder.siteInstance.items, siteOrder),
    sitePin: inOrder(builder.sitePin, siteOrder),
  };
}
