/** Maximum-corner delays in whole picoseconds (halves up); undefined where the file gives none. */
export interface EdgeDelays {
  rise: number | undefined;
  fall: number | undefined;
}

/** A pin of an instance, or a port of the design when `instance` is empty. Names carry no SDF escapes. */
export interface SdfPin {
  instance: string;
  pin: string;
}

export interface IoPath extends EdgeDelays {
  instance: string;
  from: string;
  /** Set when the entry holds for one edge of the input only. */
  fromEdge?: 'rise' | 'fall';
  to: string;
  line: number;
}

export interface Interconnect extends EdgeDelays {
  /** Absent for a PORT entry. */
  from?: SdfPin;
  to: SdfPin;
  line: number;
}

/** A SETUP or SETUPHOLD check. `pin` is absent where the check is under a condition, and then holds for every pin. */
export interface SetupCheck {
  instance: string;
  pin?: string;
  edge?: 'rise' | 'fall';
  time: number;
}

/** Receives entries as they are read, so that no SDF file is ever held whole. COND arcs arrive as plain ones. */
export interface SdfSink {
  cell(instance: string, cellType: string, line: number): void;
  ioPath(entry: IoPath): void;
  interconnect(entry: Interconnect): void;
  /** With this, cells that hold only IOPATH entries may be passed over unchecked. */
  ignoresCells?: boolean;
  /** Timing checks are read only for a sink that has this. */
  setup?(entry: SetupCheck): void;
}
