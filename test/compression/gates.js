// A generated design's own gates, for a tester in JavaScript and for Icarus. Neither knows of linear maps.
import { readDesignFiles } from '../../core/formats/design-files.ts';
import { pinsOf } from '../../core/formats/verilog/builder.ts';
import { expandStil } from '../support/stil-cycles.js';

const OPERATORS = { and: '&', or: '|', xor: '^' };

function spell(expression, nameOf = (name) => name) {
  const { op } = expression;
  if (op === 'constant') return String(expression.value);
  if (op === 'name') return nameOf(expression.name);
  if (op === 'not') return `(${spell(expression.operand, nameOf)} == 0)`;
  return `(${spell(expression.left, nameOf)} ${OPERATORS[op]} ${spell(expression.right, nameOf)})`;
}

export function readGates(files) {
  const { netlist, libraries } = readDesignFiles(files, () => {});
  const { cells } = libraries[0];
  const instances = netlist.instanceNames.map((name, at) => {
    const cell = cells.find((each) => each.name === netlist.instanceCells[at]);
    const output = cell.pins.find(({ direction }) => direction === 'output');
    const pins = pinsOf(netlist, at);
    return { name, flop: cell.flipFlop, pins, output, net: pins.get(output.name) };
  });
  return { netlist, cells, instances };
}

/** For each pattern, the number of its last capture cycle. */
export const lastCaptures = ({ cycles }) =>
  [...cycles.keys()].filter((cycle) => cycle + 1 < cycles.length && cycles[cycle + 1].label !== cycles[cycle].label);

/** Verilog models in which each of `flips` inverts what a flip-flop captures in a cycle. */
export function cellModels({ cells }, flips = []) {
  const marks = flips.map(({ cycle, name }) => `if (me == "bench.dut.${name}") flips[${cycle}] = 1;`).join(' ');
  const flipped = flips.length > 0 ? 'flips[bench.cycle] === 1' : '0';
  const last = Math.max(0, ...flips.map(({ cycle }) => cycle));
  const model = ({ name, pins, flipFlop }) => {
    const ports = pins.map((pin) => `${pin.direction} ${pin.name}`).join(', ');
    const { name: output, function: logic } = pins.find(({ direction }) => direction === 'output');
    const head = `module ${name} (${ports});`;
    if (!flipFlop) return `${head} assign ${output} = ${spell(logic)}; endmodule`;
    const { state, clockedOn, nextState, clear } = flipFlop;
    return `${head} reg ${state}; reg [511:0] me; reg [${last}:0] flips;
      initial begin $sformat(me, "%m"); ${marks} end assign ${output} = ${state};
      always @(posedge ${spell(clockedOn)}${clear ? ` or posedge ${spell(clear)}` : ''})
        ${state} <= #1 ${clear ? `${spell(clear)} ? 0 : ` : ''}${spell(nextState)} ^ (${flipped}); endmodule`;
  };
  return cells.map(model).join('\n');
}

/**
 * Injects each transition fault on a cell output into each pattern, and shifts the result out through the gates. Gives the
 * first pattern that detects each, and how often a fault changed scan cells but the compactor let nothing through.
 */
export function bruteForceFaults({ netlist, instances }, stil) {
  const test = expandStil(stil);
  const netOf = (name) => netlist.ports.find((port) => port.name === name).net;
  const [inputs, outputs] = [test.inputs.map(netOf), test.outputs.map(netOf)];
  const flops = instances.filter(({ flop }) => flop);
  const compile = ({ pins, net }, expression) =>
    new Function('v', `return +${spell(expression, (name) => `v[${pins.get(name) ?? net}]`)}`);
  const ready = new Set([0, 1, ...inputs, ...flops.map(({ net }) => net)]);
  const gates = [];
  while (gates.length + flops.length < instances.length) {
    for (const gate of instances) {
      if (ready.has(gate.net) || [...gate.pins.values()].some((net) => net !== gate.net && !ready.has(net))) continue;
      ready.add(gate.net);
      gates.push({ net: gate.net, value: compile(gate, gate.output.function) });
    }
  }
  const steps = flops.map((each) => ({
    next: compile(each, each.flop.nextState),
    clear: each.flop.clear ? compile(each, each.flop.clear) : () => 0,
  }));
  const v = new Uint8Array(netlist.netNames.length).fill(1, 1, 2);
  function step(state, cycle, heldNet, heldValue) {
    const { drive, expect } = test.cycles[cycle];
    inputs.forEach((net, at) => (v[net] = Number(drive[at] === '1')));
    flops.forEach(({ net }, at) => (v[net] = net === heldNet ? heldValue : state[at] & ~steps[at].clear(v)));
    for (const { net, value } of gates) v[net] = net === heldNet ? heldValue : value(v);
    const fails = outputs.some((net, at) => expect[at] === 'HL'[v[net]]);
    return { fails, state: flops.map(({ net }, at) => (drive.includes('P') ? steps[at].next(v) : v[net])) };
  }
  const good = [];
  for (let cycle = 0, state = flops.map(() => 0); cycle < test.cycles.length; cycle++) {
    const done = step(state, cycle);
    good.push({ state, values: v.slice() });
    state = done.state;
  }
  const captures = lastCaptures(test);
  const first = new Map();
  let hidden = 0;
  for (const [pattern, cycle] of [...captures.entries()].slice(1)) {
    for (const { name, output, net } of instances) {
      const early = good[cycle - 1].values[net];
      const fault = `${early ? 'fall' : 'rise'} ${name}/${output.name}`;
      if (early === good[cycle].values[net] || first.has(fault)) continue;
      let now = step(good[cycle].state, cycle, net, early);
      const captured = now.state.some((value, at) => value !== good[cycle + 1].state[at]);
      const end = (captures[pattern + 1] ?? test.cycles.length + 1) - 1;
      for (let later = cycle + 1; !now.fails && later < end; later++) now = step(now.state, later);
      if (now.fails) first.set(fault, pattern);
      else if (captured) hidden++;
    }
  }
  return { first, hidden };
}
