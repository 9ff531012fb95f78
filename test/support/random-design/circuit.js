import { FLOP_CELLS, LOGIC_CELLS } from './cells.js';
import { times } from './dice.js';

const RECENT_NETS = 8;
const GATE_TYPES = Object.keys(LOGIC_CELLS).filter((type) => LOGIC_CELLS[type].inputs.length > 0);

/**
 * Nets are indices into `nets`, of which 0 and 1 are the constants. `gates` is in evaluation order.
 * Delays are [rise, fall] in tenths of a picosecond, so that rounding matters.
 */
export function randomCircuit({ below, chance, pick }, options) {
  const nets = ["1'b0", "1'b1"];
  const [inputs, outputs, gates, clockCells] = [[], [], [], []];
  const newNet = (name = `n${nets.length}`) => nets.push(name) - 1;
  const delay = (most) => times(2, () => 5 * (1 + below(most)) - below(2));
  const wire = () => (chance(0.8) ? delay(20) : undefined);
  const die = { x: 1000 * below(3), y: -1000 * below(3), width: 9000 + below(9000), height: 9000 + below(9000) };
  const instance = (name, type) => ({ name, type, x: die.x + below(die.width), y: die.y + below(die.height) });
  const addInput = (name, role) => inputs[inputs.push({ name, role, net: newNet(name) }) - 1].net;
  const addOutput = (name, net) => outputs.push({ name, net, wire: wire() }) - 1;
  const addCell = (list, prefix, type, from) => {
    const cell = LOGIC_CELLS[type];
    const to = cell.outputs.map(() => newNet());
    const arcs = to.map(() => from.map(() => delay(120)));
    list.push({ ...instance(`${prefix}${list.length}`, type), cell, from, to, arcs, wires: from.map(wire) });
    return to;
  };
  const addGate = (type, from) => addCell(gates, 'g', type, from);

  const clockLeaves = times(options.clocks, (clock) => {
    const extend = ({ net, path }, type) => {
      const [next] = addCell(clockCells, 'ck', type, [net]);
      return { clock, net: next, path: [...path, clockCells.at(-1)] };
    };
    const port = { clock, net: addInput(`clk${clock}`, 'clock'), path: [] };
    const trunk = extend(port, 'BUF');
    return [port, extend(trunk, 'BUF'), extend(extend(trunk, 'INV'), 'INV')];
  });
  const scanEnable = addInput('scan_en', 'scanEnable');
  const reset = addInput('reset_n', 'reset');
  const dataInputs = times(options.inputs, (index) => addInput(`in${index}`, index === 0 ? 'held' : 'data'));

  const flops = times(options.flops, (index) => {
    const type = pick(Object.keys(FLOP_CELLS));
    const { clock, net, path } = pick(clockLeaves[index % options.clocks]);
    const to = [newNet(), chance(0.5) ? newNet() : undefined];
    const clocking = { clock, clockNet: net, clockPath: path, resetNet: reset, launch: to.map(() => delay(200)) };
    return { ...instance(`ff${index}`, type), cell: FLOP_CELLS[type], to, ...clocking };
  });

  const constants = [0, 1, ...addGate('TIE0', []), ...addGate('TIE1', [])];
  // A block's logic reads the inputs, its own flip-flops, and the first flip-flop of the next block.
  const blocks = times(options.blocks, (block) => {
    const isRead = (_, index) => index % options.blocks === block || index === (block + 1) % options.blocks;
    const outputsRead = flops.filter(isRead).flatMap(({ to }) => to.filter((output) => output !== undefined));
    const sources = [...dataInputs, ...outputsRead];
    const pool = sources.slice();
    const recent = () => pick(pool.slice(-RECENT_NETS));
    for (let made = 0; made < options.gates; made++) {
      const type = pick(GATE_TYPES);
      const from = [];
      for (let pin = 0; pin < LOGIC_CELLS[type].inputs.length; pin++) {
        if (pin > 0 && chance(0.1)) from.push(pick(chance(0.5) ? from : constants));
        else from.push(chance(0.45) ? recent() : pick(chance(0.5) ? sources : pool));
      }
      pool.push(...addGate(type, from));
    }
    return pool;
  });
  const heavy = Array(4).fill(flops[0].to[0]);
  for (let pins = 0; pins < options.heavyFanout; pins += heavy.length) addGate('NAND4', heavy);

  const poolOf = (index) => blocks[index % options.blocks];
  const late = (index) => pick(poolOf(index).slice(-Math.ceil(options.gates * 0.7)));
  const chains = times(options.chains, (index) => {
    const members = flops.filter((_, flop) => flop % options.chains === index);
    let net = addInput(`si${index}`, 'scanIn');
    let inverted = 0;
    for (const flop of members) {
      const own = flops.indexOf(flop);
      flop.from = [scanEnable, late(own), net, pick(poolOf(own))].slice(0, flop.cell.inputs.length);
      flop.wires = flop.from.map(wire);
      flop.invertedFromScanIn = inverted;
      const side = options.inversions && flop.to[1] !== undefined ? below(2) : 0;
      const throughInverter = options.inversions && chance(0.2) ? 1 : 0;
      net = throughInverter ? addGate('INV', [flop.to[side]])[0] : flop.to[side];
      inverted ^= side ^ throughInverter;
    }
    for (const flop of members) flop.invertedToScanOut = inverted ^ flop.invertedFromScanIn;
    return { name: `chain${index}`, scanIn: inputs.length - 1, scanOut: addOutput(`so${index}`, net), flops: members };
  });
  for (let index = 0; index < options.outputs; index++) addOutput(`out${index}`, late(index));

  // In the order of a pattern's load and unload.
  const scanOrder = chains.flatMap((chain) => chain.flops);
  const clockTree = clockCells.filter((cell) => flops.some((flop) => flop.clockPath.includes(cell)));
  return { name: 'top', nets, inputs, outputs, gates, clockCells: clockTree, flops: scanOrder, chains, die };
}
