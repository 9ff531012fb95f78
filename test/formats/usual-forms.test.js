// A reader takes the usual forms of its statements whole. It must give what it gives token by token.
import { afterEach, describe, expect, test } from 'vitest';
import { InputError } from '../../core/diagnostics/diagnostic.ts';
import { readSdf } from '../../core/formats/sdf/reader.ts';
import { Scanner } from '../../core/formats/text/scanner.ts';
import { textSource } from '../../core/formats/text/source.ts';
import { ONE, WRITABLE } from '../../core/patterns/pattern.ts';
import { readStil } from '../../core/patterns/stil/read.ts';
import { rewriteStil } from '../../core/patterns/stil/rewrite.ts';
import { Random } from '../../core/platform/random.ts';
import { mutate, SAMPLES } from './samples.js';

const VERILOG = String.raw`module top (a, b, y);
input [3:0] a; input b; output y;
wire w1 , \w[2] ;
wire a_rather_long_net_name;
nand2 u1 ( .A ( a[3] ) , .B ( b ) ,
  .Y ( w1 ) ) ;
nand2 \core/u[2]  (.A(w1), .B(\w[2] ), .Y(a_rather_long_net_name)), u3 (.A(1'b0), .B(a[0]), .Y(\w[2] ));
sub u4 (
  .i(a),
  .o(y)
);
buffer a_rather_long_instance_name (.A(n1), .Y(), .B(b));
endmodule
module sub (i, o); input [3:0] i; output o; buffer u (.A(i[1]), .Y(o)); endmodule
`;

const sdf = (divider) => String.raw`(DELAYFILE (DIVIDER ${divider}) (TIMESCALE 1 ns)
(CELL (CELLTYPE "top") (INSTANCE) (DELAY (ABSOLUTE
  (INTERCONNECT a[3] core\/u1\[3\]/A (0.001::0.0285) (-0.0015:0:-0.0005))
  (INTERCONNECT m.u1.Y m/u\.2.B (4))
  (INTERCONNECT u1/Y y () (::7.25)))))
(CELL (CELLTYPE "inv") (INSTANCE u5) (DELAY (ABSOLUTE (IOPATH A Y (1) (2)))))
(CELL
  (CELLTYPE "dff")
  (INSTANCE core/u2.x\[1\])
  (DELAY
    (ABSOLUTE
    (IOPATH A Y (0.0191::0.0236) (0.0159:0.016:0.0189))
    (IOPATH (posedge CK) Q[0] (0.1) ())
    (IOPATH (negedge R) Q (9999.9995))
    )
  )
  (TIMINGCHECK
    (WIDTH (negedge CK) (0.0465::0.0465))
    (SETUP (posedge D) (posedge CK) (0.0666::0.0676))
    (HOLD (posedge D) (posedge CK) (-0.0431::-0.0416))
    (SETUPHOLD (negedge D) (posedge CK) (0.05) (-0.01::0.02))
  )
)
)`;

const DEF = String.raw`DIVIDERCHAR "|" ; DIEAREA ( 0 0 ) ( 900 900 ) ;
COMPONENTS 4 ;
- u1 nand2 + PLACED ( 10 20 ) FS ;
- core|u\[2\] nand2 + SOURCE DIST + FIXED ( -30 40 ) N
 ;
- u3 buffer
  + PLACED ( 7 8 ) E ;
- u4 buffer +PLACED (7 8) W;
END COMPONENTS
END DESIGN`;

const STIL = `STIL 1.0;
Signals { "ck" In; "si" In; "a" In; "so" Out; "y" Out; }
Timing { WaveformTable "t" { Period '10ns'; Waveforms {
  "ck" { 0 { '0ns' D; } P { '0ns' D; '5ns' U; '7ns' D; } }
  '"si" + "a"' { 01N { '0ns' D/U/N; } } '"so" + "y"' { LHX { '0ns' X; '4ns' L/H/X; } } } } }
ScanStructures { ScanChain "c" { ScanLength 3; ScanIn "si"; ScanOut "so"; } }
Procedures {
  "load" { W "t"; C { "ck"=0; "a"=0; "y"=X; } Shift { V { "ck"=P; "si"=#; "so"=#; } } }
  "capture" { W "t"; C { "si"=0; "so"=X; } V { "ck"=P; "a"=#; "y"=#; } } }
Pattern "p" {
  Call "load" { "si"=01N; }
  Call "capture" { "a"=1;
    "y"=H; }
  Call "load" {
    "so"=LXH; "si"=110; }
  Call "capture" { "a"=N; "y"=X; }
  Call "load" { "so"=HHL; }
}`;

/** The patterns, and the text with every stimulus bit set. */
function stilContent(source) {
  const { protocol, patterns } = readStil(source, () => {});
  const found = [...patterns];
  const set = ({ shape, stimulus }) => stimulus.map((value, bit) => (shape.access[bit] === WRITABLE ? ONE : value));
  found.forEach((pattern, index) => patterns.set(index, { ...pattern, stimulus: set(pattern) }));
  let text = '';
  rewriteStil(source, patterns, (data) => (text += Buffer.from(data)));
  return { protocol, found, text };
}

function sdfEntries(source, withSetup) {
  const entries = [];
  const keep = (...entry) => void entries.push(entry);
  readSdf(source, { cell: keep, ioPath: keep, interconnect: keep, setup: withSetup ? keep : undefined }, () => {});
  return entries;
}

function outcome(read, text) {
  try {
    return read(textSource('sample', text));
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
}

const { match, skip } = Scanner.prototype;
afterEach(() => void Object.assign(Scanner.prototype, { match, skip }));

describe.each([
  ['Verilog', VERILOG, SAMPLES.netlist.read, 12],
  ['SDF', sdf('/'), (source) => sdfEntries(source, false), 6],
  ['SDF with setup times and dots', sdf('.'), (source) => sdfEntries(source, true), 11],
  ['STIL', STIL, stilContent, 12],
  ['DEF', DEF, SAMPLES.def.read, 4],
])('%s', (_, text, read, leastMatches) => {
  test('is mostly read by its usual forms', () => {
    let matches = 0;
    Scanner.prototype.match = function (pattern) {
      const found = match.call(this, pattern);
      if (found) matches++;
      return found;
    };
    read(textSource('sample', text));
    expect(matches).toBeGreaterThanOrEqual(leastMatches);
  });

  test('gives the same entries, errors and lines without them', () => {
    const random = new Random(11);
    const whole = ['\n', '\r\n', '\r'].map((end) => text.replaceAll('\n', end));
    const damaged = Array.from({ length: 500 }, () => mutate(random.pick(whole), random));
    const texts = [...whole, ...damaged];
    const quick = texts.map((each) => outcome(read, each));
    Object.assign(Scanner.prototype, { match: () => null, skip: () => false });
    texts.forEach((each, at) => expect(quick[at], each).toEqual(outcome(read, each)));
  });
});

test('a sink that ignores cells still gets every wire and setup time', () => {
  const wanted = (ignoresCells) => {
    const entries = [];
    const keep = (entry) => void entries.push(entry);
    const sink = { ignoresCells, cell() {}, ioPath() {}, interconnect: keep, setup: keep };
    readSdf(textSource('sample', sdf('.')), sink, () => {});
    return entries;
  };
  expect(wanted(true)).toHaveLength(5);
  expect(wanted(true)).toEqual(wanted(false));
});
