// Keeps tests to the loads that a decompressor can give.
import { Encoder, nearestEncodable } from '../compression/encoder.ts';
import { Parities, type Parity } from '../compression/parities.ts';
import type { Binding, Compression } from '../patterns/binding.ts';
import type { SatSolver } from './sat.ts';
import { type TestSpace, type Unrolling, valueOf, variableLiteral, variableOf, withCube } from './unrolling.ts';

/** A formula takes parities of this many cells in all. */
const MOST_PARITY_CELLS = 6000;
/** Parities wider than this, as a ring generator makes, seldom yield to a long search if not to a short one. */
const WIDE = 8;
const WIDE_CONFLICTS = 2000;

/** The compression, if it ties cells together in ways that a space's variables do not show. */
export const entanglementOf = ({ compression }: Binding) => (compression?.entangled ? compression : undefined);

/**
 * Has a solver keep to what a decompressor can give, as Kochte et al. do. In place of the decompressor's gates, which
 * for a ring are far too many XORs, the formula gets only the parities among the cells that it reads, and only once a
 * solution breaks one. Each holds for every load, so 'impossible' is still a proof.
 */
export class EncodableSolver {
  private readonly sat: SatSolver;
  private readonly unrolling: Unrolling;
  private readonly compression?: Compression;
  private readonly parities?: Parities;
  private readonly literals = new Map<number, number>();
  private readonly waiting: Parity[] = [];
  private readonly fixed: number[];
  private isWide = false;

  /** `fixed` are source literals that the formula requires. Without `compression` this is the plain solver. */
  constructor(sat: SatSolver, unrolling: Unrolling, compression?: Compression, fixed: readonly number[] = []) {
    this.sat = sat;
    this.unrolling = unrolling;
    this.compression = compression;
    this.parities = compression && new Parities(compression);
    this.fixed = [...fixed];
    this.enter(fixed, true);
  }

  private cellsOf(literals: readonly number[]): [cell: number, literal: number][] {
    const { variables } = this.unrolling.space;
    const cellCount = this.compression?.outputOf.length ?? 0;
    return literals.flatMap((literal) => {
      const cell = variables.at(variableOf(literal))?.[0] ?? cellCount;
      return cell < cellCount ? [[cell, literal]] : [];
    });
  }

  private enter(literals: readonly number[], fixed: boolean): void {
    for (const [cell, literal] of this.cellsOf(literals)) {
      if (this.literals.has(cell)) continue;
      this.literals.set(cell, variableLiteral(variableOf(literal), 1));
      const parity = this.parities?.add(cell, fixed ? valueOf(literal) : undefined);
      if (parity) this.waiting.push(parity);
    }
  }

  /** As SatSolver's. */
  solve(conflicts: number): ReturnType<SatSolver['solve']> {
    const { sat, waiting, literals } = this;
    const { graph } = this.unrolling;
    const solve = () => sat.solve(this.isWide ? Math.min(conflicts, WIDE_CONFLICTS) : conflicts);
    const solution = solve();
    if (!Array.isArray(solution) || !this.compression) return solution;
    this.enter(solution, false);
    const values = new Map(this.cellsOf(solution).map(([cell, literal]) => [cell, valueOf(literal)]));
    const holds = ({ cells, value }: Parity) => cells.reduce((sum, cell) => sum ^ (values.get(cell) ?? 0), 0) === value;
    if (waiting.every(holds)) return solution;
    if (waiting.reduce((sum, { cells }) => sum + cells.length, 0) > MOST_PARITY_CELLS) return 'aborted';
    for (const { cells, value } of waiting.splice(0)) {
      this.isWide ||= cells.length > WIDE;
      sat.require(cells.reduce((sum, cell) => graph.xor(sum, literals.get(cell) ?? 0), value ^ 1));
    }
    return solve();
  }

  /** A stimulus with a solution's values, and with the nearest to its own for the cells that the formula does not read. */
  stimulusFor(stimulus: Uint8Array, solution: number[]): Uint8Array {
    const { space } = this.unrolling;
    const cube = [...this.fixed, ...solution].filter((literal) => variableOf(literal) < space.variables.length);
    const wanted = withCube(space, stimulus, cube);
    const first = this.cellsOf(cube).map(([cell]) => cell);
    return this.compression ? nearestEncodable(this.compression, wanted, first).stimulus : wanted;
  }
}

/** An encoder that speaks of a space's source literals. */
export class CubeEncoder {
  readonly encoder: Encoder;
  private readonly variables: number[][];
  private readonly variableAt: Map<number, number>;
  private readonly columns: number;
  private decisions = 0;

  constructor(compression: Compression, { variables }: TestSpace) {
    this.encoder = new Encoder(compression);
    this.columns = this.encoder.columnCount - new Set(compression.masks.map(({ cell }) => cell)).size;
    this.variables = variables;
    this.variableAt = new Map(variables.map(([bit], variable) => [bit, variable]));
  }

  /** The share of the channel bits that no cube has used yet. */
  get room(): number {
    return 1 - this.decisions / this.columns;
  }

  private cells(literals: number[]) {
    return literals
      .map((literal) => [this.variables[variableOf(literal)][0], valueOf(literal)] as const)
      .filter(([bit]) => bit < this.encoder.cellCount);
  }

  admits(literals: number[]): boolean {
    return this.encoder.admits(this.cells(literals));
  }

  /** Returns the literals that are thereby implied. */
  add(literal: number): number[] {
    const decided = this.cells([literal]).flatMap(([cell, value]) => this.encoder.decide(cell, value));
    if (decided.length > 0) this.decisions++;
    return decided.flatMap((cell) => {
      const variable = this.variableAt.get(cell);
      return variable === undefined ? [] : variableLiteral(variable, this.encoder.valueOf(cell));
    });
  }
}
