import { VerilogCode } from './codes.ts';
import type { VerilogLexer } from './lexer.ts';

interface Refusal {
  code: number;
  what: string;
  remedy: string;
}

const MAP_TO_CELLS =
  'Map the module to library cells, give its Liberty file, or leave out its body to make it a black box.';

const KEYWORDS: [string, Refusal][] = [
  [
    'pullup pulldown nmos pmos cmos rnmos rpmos rcmos tran tranif0 tranif1 rtran rtranif0 rtranif1',
    { code: VerilogCode.primitive, what: 'switch and pull primitives are', remedy: MAP_TO_CELLS },
  ],
  [
    'always always_ff always_comb always_latch initial reg integer real realtime time event ' +
      'function task generate genvar for if case begin',
    { code: VerilogCode.behavioural, what: 'behavioural code is', remedy: MAP_TO_CELLS },
  ],
  [
    'wand wor triand trior tri0 tri1 trireg',
    { code: VerilogCode.unsupported, what: 'wired and pulled nets are', remedy: 'Use plain wires with one driver.' },
  ],
];

const REFUSALS = new Map(KEYWORDS.flatMap(([words, refusal]) => words.split(' ').map((word) => [word, refusal])));

export const REFUSED_WORDS = [...REFUSALS.keys()];

/** Stops, naming the construct, if the token opens Verilog that a structural netlist cannot hold. */
export function refuseNonStructural(lexer: VerilogLexer): void {
  const refusal = lexer.kind === 'escaped' ? undefined : REFUSALS.get(lexer.text);
  if (refusal) lexer.refuse(refusal.code, `${refusal.what} not supported: found "${lexer.text}"`, refusal.remedy);
}
