import { beforeAll, expect, test } from 'vitest';
import { exceeds } from '../../core/atpg/arithmetic.ts';
import { Graph } from '../../core/atpg/graph.ts';
import { Implication } from '../../core/atpg/implication.ts';
import { loadSatSolver, SatSolver } from '../../core/atpg/sat.ts';
import { Random } from '../../core/platform/random.ts';
import { dice, times } from '../support/random-design/dice.js';

beforeAll(loadSatSolver);

/** For each assignment of the sources, which are the first nodes, whether a literal is true. */
function truthTable(graph, sourceCount) {
  return times(2 ** sourceCount, (bits) => {
    const values = new Uint8Array(graph.count);
    const holds = (literal) => (values[literal >> 1] ^ (literal & 1)) === 1;
    for (let node = 1; node < graph.count; node++) {
      values[node] =
        node <= sourceCount
          ? (bits >> (node - 1)) & 1
          : holds(graph.fanins[2 * node]) && holds(graph.fanins[2 * node + 1]);
    }
    return holds;
  });
}

/** Clauses over random logic, about as many as make half of the formulas unsatisfiable. */
function randomFormula(seed) {
  const { below, pick } = dice(seed);
  const graph = new Graph();
  const literals = times(8, () => graph.source());
  const any = () => pick(literals) ^ below(2);
  for (let made = 0; made < 14; made++)
    literals.push(graph[pick(['and', 'xor', 'xor', 'choose'])](any(), any(), any()));
  const goals = times(30, () => graph.or(any(), graph.or(any(), any())));
  const rows = truthTable(graph, 8);
  const satisfies = (holds) => goals.every(holds);
  return { graph, goals, rows, satisfies };
}

const searchStructurally = ({ graph, goals }, conflicts, how) =>
  new Implication(graph).justify(goals, { settled: 0, conflicts, ...how });

function searchBySat({ graph, goals }) {
  using sat = new SatSolver(graph);
  for (const goal of goals) sat.require(goal);
  return sat.solve(100_000);
}

const formulas = times(120, randomFormula);

test.each([
  ['the structural search', (formula) => searchStructurally(formula, Infinity)],
  [
    'the structural search with random choices',
    (formula) => searchStructurally(formula, Infinity, { random: new Random(1) }),
  ],
  ['the narrow structural search', (formula) => searchStructurally(formula, Infinity, { narrow: true })],
  ['CaDiCaL', searchBySat],
])('%s agrees with brute force', (_, search) => {
  let solved = 0;
  for (const formula of formulas) {
    const { rows, satisfies } = formula;
    const cube = search(formula);
    if (!rows.some(satisfies)) {
      expect(cube).toBe('impossible');
      continue;
    }
    const completions = rows.filter((holds) => cube.every(holds));
    expect(completions.length).toBeGreaterThan(0);
    expect(completions.every(satisfies)).toBe(true);
    solved++;
  }
  expect(solved).toBeGreaterThan(20);
  expect(formulas.length - solved).toBeGreaterThan(20);
});

test('a search that is cut off claims no proof', () => {
  const solvable = formulas.filter(({ rows, satisfies }) => rows.some(satisfies));
  const outcomes = solvable.map((formula) => searchStructurally(formula, 0));
  expect(outcomes).toContain('aborted');
  expect(outcomes).not.toContain('impossible');
});

test('exceeds compares a weighted sum with a limit, for any signs, repeats and constants', () => {
  for (let seed = 0; seed < 150; seed++) {
    const { below, pick } = dice(seed);
    const graph = new Graph();
    const literals = [0, ...times(5, () => graph.source())];
    const terms = times(below(9), () => [pick(literals) ^ below(2), below(40) - 15]);
    const sum = (holds) => terms.reduce((total, [literal, weight]) => total + (holds(literal) ? weight : 0), 0);
    const reached = sum(pick(truthTable(graph, 5)));
    const limits = [reached - 1, reached, -1000, 1000];
    const greater = limits.map((limit) => exceeds(graph, terms, limit));
    const rows = truthTable(graph, 5);
    expect(rows.map((holds) => greater.map(holds))).toEqual(
      rows.map((holds) => limits.map((limit) => sum(holds) > limit)),
    );
  }
});
