import { counted, type Location } from '../../diagnostics/diagnostic.ts';
import { duplicate, quote, wrongLength } from '../../formats/stil/codes.ts';
import { ONE_WAY, type Pins, refuseProtocol, type Stream } from '../tester/vector.ts';
import type { Data } from './data.ts';
import type { Routine } from './routines.ts';
import type { Signals } from './signals.ts';

/**
 * The data of the call that is running, dealt out to its signals. A group's data is one vector after another.
 * A bidirectional pin can take data under two names, so the arrays are by slot: its second is that of its output side.
 */
export class Arguments {
  readonly data: (Data | undefined)[];
  /** A slot's k-th character is at `first + k * stride` in its data, for k below `count`. */
  readonly first: Int32Array;
  readonly stride: Int32Array;
  readonly count: Int32Array;
  /** The k that a slot takes next. Outside its data, the signal is being padded. */
  readonly cursor: Int32Array;
  shifts = 0;
  private readonly signals: Signals;
  /** By the signal that a scan port's name stands for. */
  private readonly ports = new Map<number, { name: string; length: number; signal: number }>();
  private readonly longest: number;

  constructor(signals: Signals, { chains, inputs, twin }: Pins) {
    const { length } = signals.all;
    this.signals = signals;
    this.data = signals.all.map(() => undefined);
    [this.first, this.stride, this.count, this.cursor] = [0, 1, 2, 3].map(() => new Int32Array(length));
    this.longest = chains.reduce((most, chain) => Math.max(most, chain.length), 0);
    for (const chain of chains) {
      const output = inputs.length + chain.scanOut;
      this.ports.set(chain.scanIn, { ...chain, signal: chain.scanIn });
      this.ports.set(twin[output] === ONE_WAY ? output : twin[output], { ...chain, signal: output });
    }
  }

  bind(given: Data[], routine: Routine, call: Location): void {
    const { name, takes, shifted, names } = routine;
    const { signals, data, first, stride, count, cursor } = this;
    data.fill(undefined);
    count.fill(0);
    cursor.fill(0);
    this.shifts = 0;
    for (const own of given) {
      const { members, characters, assignment } = own;
      const each = characters.length / members.length;
      if (own.joinsFrom !== Infinity && routine.scans) refuseProtocol('joined data (\\j) in a scan call', own);
      for (let i = 0; i < members.length; i++) {
        const twin = signals.twin[members[i]];
        const slot = twin !== ONE_WAY && names.get(twin) === assignment.target.text ? twin : members[i];
        if (data[slot]) duplicate(`in one call, ${signals.quoted(slot)}`, own);
        if (shifted[slot] === 0 ? each !== takes[slot] : !Number.isInteger(each)) {
          const found = `${quote(assignment.target.text)} is given ${counted(characters.length, 'character')}`;
          const wanted = shifted[slot] === 0 ? takes[slot] * members.length : `a multiple of ${members.length}`;
          wrongLength(`${found}, but ${quote(name)} takes ${wanted}`, own);
        }
        data[slot] = own;
        first[slot] = i;
        stride[slot] = members.length;
        count[slot] = each;
        if (shifted[slot] === 1) this.shifts = Math.max(this.shifts, each - takes[slot]);
      }
    }
    if (routine.scans) this.alignScanData(routine, call);
  }

  /** The scan data that a Shift block takes from a slot, and the signal that it is for. */
  streamOf(slot: number): [number, Stream] | undefined {
    const own = this.data[slot];
    const port = this.ports.get(slot);
    if (!own || !port) return undefined;
    const from = Math.max(0, 0 - this.cursor[slot]);
    const taken = Math.max(0, this.cursor[slot]);
    const stride = this.stride[slot];
    const count = Math.max(0, Math.min(this.shifts - from, this.count[slot] - taken));
    const { characters, position } = own;
    return [
      port.signal,
      { characters, position, start: this.first[slot] + taken * stride, stride, from, count, at: own },
    ];
  }

  private alignScanData({ shifted, takes }: Routine, call: Location): void {
    const { signals, count } = this;
    this.data.forEach((own, slot) => {
      if (!own) return;
      const port = this.ports.get(slot);
      if (!port && shifted[slot] === 0) return;
      if (!port) refuseProtocol(`scan data for ${signals.quoted(slot)}, which is on no scan chain`, call);
      if (shifted[slot] === 0) refuseProtocol(`unshifted data for ${signals.quoted(slot)}`, own);
      if (count[slot] < port.length || count[slot] - takes[slot] > this.longest) {
        const given = `${signals.quoted(slot)} is given ${counted(count[slot], 'character')}`;
        wrongLength(`${given}, but the scan chain ${quote(port.name)} has ${counted(port.length, 'cell')}`, own);
      }
      // Short scan-in data is padded at its start, and short scan-out data at its end.
      if (port.signal < signals.inputs.length) this.cursor[slot] = count[slot] - takes[slot] - this.shifts;
    });
    if (![...this.ports.keys()].some((slot) => this.data[slot]))
      refuseProtocol('a scan operation without scan data', call);
    if (this.shifts === 0) refuseProtocol('a scan operation that never shifts', call);
  }
}
