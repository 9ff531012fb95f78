// A reader takes the usual forms of its statements whole. It must give what it gives token by token.
import { afterEach, describe, expect, test, vi } from 'vitest';
import { InputError } from '../../core/diagnostics/diagnostic.ts';
import { readSdf } from '../../core/formats/sdf/reader.ts';
import { Scanner } from '../../core/formats/text/scanner.ts';
import { textSource } from '../../core/formats/text/source.ts';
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

const { match: realMatch } = Scanner.prototype;
afterEach(() => void (Scanner.prototype.match = realMatch));

describe.each([
  ['Verilog', VERILOG, SAMPLES.netlist.read, 12],
  ['SDF', sdf('/'), (source) => sdfEntries(source, false), 6],
  ['SDF with setup times and dots', sdf('.'), (source) => sdfEntries(source, true), 11],
  ['DEF', DEF, SAMPLES.def.read, 4],
])('%s', (_, text, read, leastMatches) => {
  test('is mostly read by its usual forms', () => {
    const match = vi.spyOn(Scanner.prototype, 'match');
    read(textSource('sample', text));
    expect(match.mock.results.filter(({ value }) => value).length).toBeGreaterThanOrEqual(leastMatches);
  });

  test('gives the same entries, errors and lines without them', () => {
    const random = new Random(11);
    const whole = ['\n', '\r\n', '\r'].map((end) => text.replaceAll('\n', end));
    const damaged = Array.from({ length: 500 }, () => mutate(random.pick(whole), random));
    const texts = [...whole, ...damaged];
    const quick = texts.map((each) => outcome(read, each));
    Scanner.prototype.match = () => null;
    texts.forEach((each, at) => expect(quick[at], each).toEqual(outcome(read, each)));
  });
});
