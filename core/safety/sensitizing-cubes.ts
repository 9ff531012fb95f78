/** Values of some inputs: the bits of `care`, as they are in `values`. */
interface Cube {
  care: number;
  values: number;
}

/** Calls `visit` for each row of a cube, until it returns false. Returns whether it never did. */
function everyRow({ care, values }: Cube, all: number, visit: (row: number) => boolean): boolean {
  const open = all & ~care;
  for (let bits = open; ; bits = (bits - 1) & open) {
    if (!visit((values & care) | bits)) return false;
    if (bits === 0) return true;
  }
}

/** The values of a gate's other inputs under which its output follows one input, or with `opposes`, opposes it. */
export function sensitizingCubes(truth: Uint8Array, inputs: number, input: number, opposes: boolean): Cube[] {
  const pin = 1 << input;
  const others = (2 ** inputs - 1) & ~pin;
  const holds = (row: number) => truth[row] === Number(opposes) && truth[row | pin] === Number(!opposes);
  const covered = new Uint8Array(2 ** inputs);
  const cubes: Cube[] = [];
  for (let row = 0; row <= others; row++) {
    if (row & pin || covered[row] || !holds(row)) continue;
    let cube = { care: others, values: row };
    for (let bit = 1; bit <= others; bit *= 2) {
      const wider = { care: cube.care & ~bit, values: row };
      if (everyRow(wider, others, holds)) cube = wider;
    }
    everyRow(cube, others, (inside) => (covered[inside] = 1) === 1);
    cubes.push(cube);
  }
  return cubes;
}
