import { counted, fail, listSome, type Notify, warning } from '../diagnostics/diagnostic.ts';
import type { Box, DefLayout, PowerGrid } from '../formats/def/layout.ts';
import { NameIndex } from '../formats/text/names.ts';
import type { Netlist } from '../formats/verilog/netlist.ts';
import { NONE } from './circuit.ts';
import { DesignCode } from './codes.ts';

/** What a DEF and LEF files may add, in database units. */
export interface Floorplan extends Partial<PowerGrid> {
  /** Each instance's size as it is placed; 0 where no LEF gives it. */
  width?: Float64Array;
  height?: Float64Array;
  rows?: Box[];
}

/** Each instance's origin, in netlist order and database units. */
export interface Placement extends Floorplan {
  die: Box;
  unitsPerMicron: number;
  x: Float64Array;
  y: Float64Array;
}

/** Each instance's component, or NONE. */
export function matchComponents(instanceNames: string[], { names, lines }: DefLayout, file: string): Int32Array {
  let instances: NameIndex | undefined;
  const components = new Int32Array(instanceNames.length).fill(NONE);
  names.forEach((name, component) => {
    const at = { file, line: lines?.[component] };
    // A layout tool writes both of its files in one order, and then no index is needed.
    const instance =
      name === instanceNames[component] ? component : (instances ??= new NameIndex(instanceNames)).find(name, at);
    if (instance === undefined) return;
    if (components[instance] !== NONE) {
      const message = `${names[components[instance]]} and ${name} could both be instance ${instanceNames[instance]}`;
      fail(DesignCode.foreignDef, message, 'Rename or remove one of the components.', at);
    }
    components[instance] = component;
  });
  return components;
}

/** Components that the netlist does not have, such as fillers, are passed over. */
export function bindPlacement(
  netlist: Netlist,
  layout: DefLayout,
  file: string,
  notify: Notify,
): Omit<Placement, keyof Floorplan> {
  const { die, unitsPerMicron } = layout;
  const { instanceNames, instanceCells } = netlist;
  const components = matchComponents(instanceNames, layout, file);
  const x = new Float64Array(instanceNames.length);
  const y = new Float64Array(instanceNames.length);
  const unplaced: string[] = [];
  const changed: number[] = [];
  instanceNames.forEach((name, instance) => {
    const component = components[instance];
    if (component === NONE || Number.isNaN(layout.x[component])) return void unplaced.push(name);
    const left = layout.x[component];
    const bottom = layout.y[component];
    if (left < die.left || left > die.right || bottom < die.bottom || bottom > die.top) {
      const at = { file, line: layout.lines?.[component] };
      fail(DesignCode.outsideDie, `${name} is placed outside the die`, 'Correct its position, or DIEAREA.', at);
    }
    if (layout.cells[component] !== instanceCells[instance]) changed.push(component);
    x[instance] = left;
    y[instance] = bottom;
  });
  if (unplaced.length > 0) {
    const message = `${unplaced.length} of the netlist's ${counted(x.length, 'instance')} have no position here: ${listSome(unplaced)}`;
    const remedy = 'Give the placed DEF of this netlist, or leave out --def to have a placement estimated.';
    fail(DesignCode.unplaced, message, remedy, { file });
  }
  if (changed.length > 0) {
    const message = `the netlist has another cell type for ${listSome(changed.map((component) => layout.names[component]))}`;
    const at = { file, line: layout.lines?.[changed[0]] };
    notify(warning(DesignCode.foreignDef, message, 'Check that the DEF is of this version of the netlist.', at));
  }
  return { die, unitsPerMicron, x, y };
}
