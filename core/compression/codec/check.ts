// Holds a description against what was traced. They may differ only in how the cells are cut into named chains.
import { type Design, endpointName, NONE } from '../../design/circuit.ts';
import { fail } from '../../diagnostics/diagnostic.ts';
import { canonicalName } from '../../formats/text/names.ts';
import { CompressionCode } from '../codes.ts';
import { type Codec, CODEC_FILE, spellStage, spellSum, type Sum } from './codec.ts';
import type { InternalChain } from './describe.ts';

/** One thing that a description says: `value` is what it says of `subject`. */
interface Fact {
  subject: string;
  value: string;
  line?: number;
}

/** Gives a name as the netlist spells it. */
type Resolve = (name: string, line?: number) => string;

function factsOf({ shifts, channels, chains, resets, masks, outputs }: Codec, resolve: Resolve): Fact[] {
  const sum = ({ names, inverted }: Sum, line?: number) =>
    spellSum({ names: names.map((name) => resolve(name, line)).sort(), inverted });
  const parts = Map.groupBy(outputs, ({ port, unless, line }) => {
    const condition = unless ? ` unless ${resolve(unless.mask, line)} is ${unless.value}` : '';
    return `what ${resolve(port, line)} shows${condition}`;
  });
  return [
    ...shifts.map(({ count, line }) => ({ subject: 'the number of shifts', value: String(count), line })),
    ...channels.map(({ scanIn, scanOut, line }) => ({
      subject: `the channel from ${resolve(scanIn, line)}`,
      value: `to ${resolve(scanOut, line)}`,
      line,
    })),
    ...chains.flatMap(({ from, cells, line: first }) =>
      cells.map(({ name, inverted, line }, at) => ({
        subject: `what ${resolve(name, line)} takes in a shift`,
        value:
          at === 0
            ? sum({ ...from, inverted: from.inverted !== inverted }, first)
            : sum({ names: [cells[at - 1].name], inverted }, line),
        line: at === 0 ? first : line,
      })),
    ),
    ...resets.map(({ cell, value, line }) => ({
      subject: `the reset of ${resolve(cell, line)}`,
      value: String(value),
      line,
    })),
    ...masks.map(({ name, copies, line }) => ({
      subject: `what mask ${resolve(name, line)} copies`,
      value: spellStage({ ...copies, name: resolve(copies.name, line) }),
      line,
    })),
    ...Array.from(parts, ([subject, own]) => {
      const inverted = own.filter(({ from }) => from.inverted).length % 2 === 1;
      const names = own.flatMap(({ from, line }) => from.names.map((name) => resolve(name, line)));
      return { subject, value: sum({ names, inverted }), line: own[0].line };
    }),
  ];
}

/** The described chains, if the description says all that the netlist does, and nothing else. */
export function checkedChains(design: Design, described: Codec, traced: Codec): InternalChain[] {
  const differs = (message: string, line?: number) => {
    const remedy = `Give the description of this netlist. A run without --codec writes it to ${CODEC_FILE}.`;
    return fail(CompressionCode.codecDiffers, message, remedy, { file: described.file, line });
  };
  const flops = new Map(Array.from(design.flopInstance, (_, flop) => [endpointName(design, flop), flop]));
  const names = new Set([...flops.keys(), ...[...design.inputs, ...design.outputs].map(({ name }) => name)]);
  const alike = Map.groupBy(names, canonicalName);
  const resolve: Resolve = (name, line) => {
    const found = names.has(name) ? [name] : (alike.get(canonicalName(name)) ?? []);
    if (found.length === 1) return found[0];
    return differs(`the netlist has ${found.length > 1 ? 'more than one' : 'no'} flip-flop or port ${name}`, line);
  };
  const actual = new Map(factsOf(traced, resolve).map(({ subject, value }) => [subject, value]));
  const given = new Set<string>();
  for (const { subject, value, line } of factsOf(described, resolve)) {
    const truth = actual.get(subject);
    if (given.has(subject)) differs(`${subject} is given twice`, line);
    if (truth !== value) {
      const other = truth === undefined ? 'the netlist and the patterns have no such thing' : `in fact it is ${truth}`;
      differs(`${subject} is given as ${value}, but ${other}`, line);
    }
    given.add(subject);
  }
  for (const [subject, value] of actual) if (!given.has(subject)) differs(`${subject} is not given: it is ${value}`);
  return described.chains.map(({ name, cells }) => ({
    name,
    flops: cells.map((cell) => flops.get(resolve(cell.name)) ?? NONE),
  }));
}
