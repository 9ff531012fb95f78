import { counted, fail, listSome, type Location, type Notify, warning } from '../../diagnostics/diagnostic.ts';
import type { LibraryCell } from '../liberty/library.ts';
import { interned, isSupplyName } from '../text/names.ts';
import { freeName } from './builder.ts';
import { VerilogCode } from './codes.ts';
import type { Definitions } from './definitions.ts';
import type { Module } from './parsed-module.ts';
import { primitivePins } from './primitives.ts';

/** A cell that is not flattened any further. */
export interface Leaf {
  name: string;
  /** The pins that positional connections go to. Liberty does not fix an order. */
  order?: string[];
  buses?: Map<string, string[]>;
  /** Absent if nothing defines the cell. */
  pins?: Set<string>;
}

/** Finds the cells at the bottom of the hierarchy, and makes those that no library has. */
export class Leaves {
  private readonly library: Map<string, LibraryCell>;
  private readonly definitions: Definitions;
  private readonly leaves = new Map<string, Leaf>();
  private readonly made: LibraryCell[] = [];
  /** Cells that nothing defines, with all pins that their instances connect. */
  private readonly undefinedCells = new Map<string, { at: Location; pins: Set<string>; hasSignal?: boolean }>();

  constructor(library: Map<string, LibraryCell>, definitions: Definitions) {
    this.library = library;
    this.definitions = definitions;
  }

  primitive(kind: string, terminals: number, at: Location): Leaf {
    const key = `${kind} ${terminals}`;
    return this.leaves.get(key) ?? this.remember(key, this.makePrimitive(kind, terminals, at));
  }

  cell(name: string, at: Location): Leaf {
    return this.leaves.get(name) ?? this.remember(name, this.findCell(name, at));
  }

  noteUndefinedPin(cell: string, pin: string, isConnected: boolean): void {
    const known = this.undefinedCells.get(cell);
    if (!known?.pins.add(pin)) return;
    known.hasSignal ||= isConnected && !isSupplyName(pin);
  }

  /** The cells that were made. Other undefined cells are left for linking to report. */
  finish(notify: Notify): LibraryCell[] {
    for (const cell of this.made.filter(({ opaque }) => opaque)) {
      const drives = cell.pins.some(({ direction }) => direction !== 'input');
      const effect = drives ? 'its outputs are unknown' : 'it drives nothing';
      const message = `module ${cell.name} has no body and is in no library: it is a black box, and ${effect}`;
      notify(warning(VerilogCode.blackBox, message, 'Give its netlist or its Liberty file if it has one.', cell));
    }
    const physical = [...this.undefinedCells].filter(([, { hasSignal }]) => !hasSignal);
    for (const [name, { at, pins }] of physical) this.make(name, at, { pins: [], supplyPins: [...pins] });
    if (physical.length > 0) {
      const names = listSome(physical.map(([name]) => name));
      const message = `no library defines ${names}; with no signal connected, such cells are taken as fill, tap or decap cells`;
      const remedy = 'Give their Liberty file if they hold logic.';
      notify({ ...warning(VerilogCode.physicalCell, message, remedy, physical[0][1].at), severity: 'note' });
    }
    return this.made;
  }

  private remember(key: string, leaf: Leaf): Leaf {
    this.leaves.set(key, leaf);
    return leaf;
  }

  private make(name: string, { file = '', line = 1 }: Location, rest: Omit<LibraryCell, 'name' | 'file' | 'line'>) {
    const cell = { name, file, line, ...rest };
    this.made.push(cell);
    return cell;
  }

  private makePrimitive(kind: string, terminals: number, at: Location): Leaf {
    const message = `a ${kind} gate cannot have ${counted(terminals, 'terminal')}`;
    const remedy = 'Give a gate 2 to 64 terminals, and a tri-state gate 3.';
    const pins = primitivePins(kind, terminals) ?? fail(VerilogCode.primitive, message, remedy, at);
    const isTaken = (name: string) => this.library.has(name) || this.definitions.modules.has(name);
    const name = freeName(`verilog_${kind}_${terminals - 1}`, isTaken);
    return leafOf(
      this.make(name, at, { pins, supplyPins: [] }),
      pins.map((pin) => pin.name),
    );
  }

  private findCell(name: string, at: Location): Leaf {
    const cell = this.library.get(name);
    if (cell) return leafOf(cell, this.definitions.portOrders.get(name));
    const stub = this.definitions.modules.get(name);
    if (stub) return leafOf(this.blackBox(stub), [...stub.ports.keys()]);
    this.undefinedCells.set(name, { at, pins: new Set() });
    return { name };
  }

  private blackBox({ netlist, ports, at }: Module): LibraryCell {
    const isSupply = ({ name, direction }: (typeof netlist.ports)[0]) => direction !== 'output' && isSupplyName(name);
    return this.make(netlist.module, at, {
      pins: netlist.ports.filter((port) => !isSupply(port)).map(({ name, direction }) => ({ name, direction })),
      supplyPins: netlist.ports.filter(isSupply).map(({ name }) => name),
      buses: new Map(ports.entries().map(([name, bits]) => [name, bits.map((bit) => netlist.ports[bit].name)])),
      opaque: 'a black box',
    });
  }
}

function leafOf({ name, buses, pins, supplyPins }: LibraryCell, order: string[] | undefined): Leaf {
  return { name, order, buses, pins: new Set([...pins.map((pin) => pin.name), ...supplyPins].map(interned)) };
}
