import { readDef } from '../../core/formats/def/reader.ts';
import { readLiberty } from '../../core/formats/liberty/reader.ts';
import { readSdf } from '../../core/formats/sdf/reader.ts';
import { readVerilog } from '../../core/formats/verilog/reader.ts';

export function collectSdf(source, notify = () => {}) {
  const entries = { cells: [], paths: [], wires: [] };
  const sink = {
    cell: (...cell) => entries.cells.push(cell),
    ioPath: (entry) => entries.paths.push(entry),
    interconnect: (entry) => entries.wires.push(entry),
  };
  readSdf(source, sink, notify);
  return entries;
}

const VERILOG = String.raw`${'`'}timescale 1ns/1ps
/* A sample with most of the grammar. */
(* top = "a *) b" *)
module top (a, b, \c[0] , y);
  input [3:0] a; // a bus
  input b, \c[0] ;
  output [0:2] y;
  wire [1:0] w;
  supply1 vdd;
  assign y[0:1] = {w[1], 1'b0}, w[0] = a[2];
  nand2 \core/u1[3]
    (.A(a[3]), .B(\c[0] ), .Y(w[1])), u2 (.A(vdd), .B(w[0]), .Y(n1));
  buffer u3 (.A(n1), .EN(), .Y(y[2]));
  sub #(.W(2)) u4 (a[1:0], n2); ${'`'}ifndef ONE ${'`'}define ONE 1
endmodule
module sub #(parameter W = (1 + 1)) (.i(j), o); input [W-${'`'}ONE:0] j; output o; not #1 (o, j[1]);
endmodule ${'`'}endif`;

const LIBERTY = String.raw`/* A sample with most of the grammar. */
library ("sample") {
  time_unit : "1ns" ; vih : 0.7 * VDD ;
  capacitive_load_unit (1, pf);
  lu_table_template (t) { index_1 ("1, 2", \
    "}"); /* } */ }
  cell (dff) {
    area : 2.5
    pg_pin (VDD) { pg_type : primary_power; }
    ff ("IQ", "IQN") { clocked_on : CK; next_state : "D SE' + \
      SI SE"; preset : !SETN /* low */ ; }
    pin (D, SI, SE, CK, SETN) { direction : input }
    pin (Q) { direction : "output"; function : "IQ"; timing () { related_pin : "CK"; } }
    test_cell () { latch (A, B) { } pin (Q) { direction : input; } }
  }
  slew_derate_from_library : 0.5; default_wire_load : w; wire_load (w) { capacitance : 2; fanout_length (1, 3); }
  lu_table_template (u) { variable_1 : input_net_transition; index_1 ("1, 2"); }
  type (two) { bit_width : 2; downto : true; }
  cell (bank) {
    pin (G) { direction : input; }
    statetable ("A G", "N") { table : "L/H H : - : L/H, - L : - : N"; }
    bus (A) { bus_type : two; direction : input; capacitance : 1; pin (A[0]) { rise_capacitance : 2; } }
    bus (Y) { bus_type : two; direction : output; internal_node : N; input_map : "A G";
      timing () { related_pin : A; timing_sense : positive_unate; cell_rise (u) { values ("3, 4"); } } }
  }
}`;

const SDF = String.raw`(DELAYFILE (SDFVERSION "3.0") (DESIGN "a ) b") (DIVIDER /) // a sample
(VOLTAGE 1.1::0.9) (TIMESCALE 1 ns)
(CELL (CELLTYPE "top") (INSTANCE)
  (DELAY (ABSOLUTE
    (INTERCONNECT a[3] core\/u1\[3\]/A (0.001::0.0285) (1e-3:2e-3:3e-3))
    (PORT u2/B (0.004)))))
(CELL (CELLTYPE "nand2") (INSTANCE core/u2) /* both kinds of comment */
  (DELAY (PATHPULSE A Y (1) (2)) (ABSOLUTE
    (IOPATH (posedge A) Y (RETAIN (9)) () (::0.02))
    (COND "name" (B == 1'b1) && !(C) (IOPATH A Y (0.03) (0.04) (9) (9) (9) (9:9:)))
    (CONDELSE (IOPATH A Y ((0.05) (0.01) (0.02)) (-0.006) (9)))
    (INTERCONNECT Y sub/A (0.007))))
  (TIMINGCHECK (SETUP (posedge \)) (COND x (posedge CK)) (1::2))))
)`;

const DEF = String.raw`# A sample with most of the grammar.
VERSION 5.8 ;
DIVIDERCHAR "|" ; BUSBITCHARS "<>" ;
DESIGN top ;
HISTORY an odd " and # END DESIGN ;
UNITS DISTANCE MICRONS 2000 ;
PROPERTYDEFINITIONS
  DESIGN note STRING "; END PROPERTYDEFINITIONS" ;
END PROPERTYDEFINITIONS
DIEAREA ( -10 0 ) ( -10 900 ) ( 500 900 ) ( 500 400 ) ( 800 400 ) ( 800 0 ) ;
ROW r unit 0 0 N DO 4 BY 1 STEP 10 0 ;
COMPONENTS 4 ;
- core|u1<3> nand2 + SOURCE DIST + PLACED ( 10 20 ) FS ;
- a\|b\[0\]#1 nand2 # a comment ;
  + PROPERTY note "+ FIXED ( 1 1 ) N ;" + FIXED ( 30.5 -4e1 ) N + HALO 1 2 3 4 ;
- END buffer + UNPLACED ;
- u3 buffer + COVER (7 8) E;
END COMPONENTS
NETS 1 ;
- END ( END A ) + ROUTED m1 ( 0 0 ) ( * 5 ) ;
END NETS
BEGINEXT "tag" anything ; ENDEXT
END DESIGN`;

export const SAMPLES = {
  netlist: { text: VERILOG, read: (source) => readVerilog(source, () => {}) },
  liberty: { text: LIBERTY, read: (source) => readLiberty(source, { timing: true }) },
  sdf: { text: SDF, read: collectSdf },
  def: { text: DEF, read: readDef },
};

const INSERTS = [...'(){}[]"\\/*:;,.\'`#+-!0 \n\0é', '99999999999', '/*', '(*', 'constructor', '__proto__'];

export function mutate(text, random) {
  const at = random.below(text.length);
  const from = random.below(text.length);
  const insert = random.pick(['', random.pick(INSERTS), text.slice(from, from + random.below(40))]);
  return text.slice(0, at) + insert + text.slice(at + random.pick([0, 1, random.below(20)]));
}
