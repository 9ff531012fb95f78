import { collapseFaults } from '../atpg/collapse.ts';
import type { SearchLimits } from '../atpg/cube-builder.ts';
import type { TestSpace } from '../atpg/unrolling.ts';
import { NONE, siteName } from '../design/circuit.ts';
import type { Sink } from '../platform/files.ts';
import { isPlain } from '../safety/model.ts';
import { faultsWhere } from '../sim/fault-list.ts';
import { inBlocks } from '../sim/lanes.ts';
import { countDetected, type Detections } from './coverage.ts';
import type { DefectQuality } from './defect-quality.ts';
import type { Loaded } from './load.ts';
import type { Pool } from './pool.ts';
import type { FaultClass, Quality } from './summary.ts';
import { unconstrainedSpace } from './spaces.ts';
import { searchFaults } from './survey.ts';

const FAULTS_PER_TASK = 512;
const SITES_PER_WRITE = 1024;

/** What has been proven about the faults that have no test. */
export type Untestable = Map<number, 'UD' | 'AU'>;

/** The nodes that lead to a clock, set or reset pin, which no endpoint stands for. */
function findControlNodes({ design: { circuit, flopClockGate } }: Loaded): Uint8Array {
  const { nodeCount, firstAnd, fanins } = circuit.logic;
  const controls = new Uint8Array(nodeCount);
  for (const gate of flopClockGate) controls[circuit.gates.literal[gate] >> 1] = 1;
  for (const literal of circuit.flopForced) controls[literal >> 1] = 1;
  for (let edge = 2 * nodeCount - 1; edge >= 2 * firstAnd; edge--) controls[fanins[edge] >> 1] |= controls[edge >> 1];
  return controls;
}

/**
 * Sorts collapsed faults that have no test under the protocol: UD if none could exist under any, otherwise AU.
 * The result holds every fault of their classes.
 */
export async function splitUntestable(
  pool: Pool,
  loaded: Loaded,
  faults: number[],
  representative: Int32Array,
  limits: SearchLimits,
): Promise<Untestable> {
  const { circuit, binding } = loaded.model;
  const classes: Untestable = new Map(faults.map((fault) => [fault, 'AU']));
  const controls = findControlNodes(loaded);
  const allPortsKnown = binding.input.length === circuit.inputCount && binding.output.length === circuit.outputCount;
  const candidates =
    allPortsKnown && isPlain(loaded.model) ? faults.filter((fault) => !controls[circuit.sites.node[fault >> 1]]) : [];
  const space = unconstrainedSpace(loaded);
  const jobFor = (block: number[]) => ({ space, faults: Int32Array.from(block), limits });
  await pool.each(
    'Finding redundant faults',
    'findRedundant',
    inBlocks(candidates, FAULTS_PER_TASK),
    jobFor,
    (redundant) => {
      for (const fault of redundant) classes.set(fault, 'UD');
    },
  );
  representative.forEach((first, fault) => {
    const shared = classes.get(first);
    if (shared) classes.set(fault, shared);
  });
  return classes;
}

/** Proves what it can, within the limits, about the faults that none of some pattern sets detects. */
export async function proveUndetected(
  pool: Pool,
  loaded: Loaded,
  spaces: TestSpace[],
  sets: Detections[],
  limits: SearchLimits,
): Promise<Untestable> {
  const representative = collapseFaults(loaded.model.circuit, loaded.model.faultKind);
  const open = faultsWhere(
    representative,
    (fault) => representative[fault] === fault && sets.every((set) => set[fault] === NONE),
  );
  const { untestable } = await searchFaults(pool, 'Classifying undetected faults', spaces, [...open], limits, 0);
  return splitUntestable(pool, loaded, spaces.length > 0 ? untestable : [], representative, limits);
}

const classOf = (fault: number, safely: Detections, untestable: Untestable): FaultClass =>
  safely[fault] === NONE ? (untestable.get(fault) ?? 'ND') : 'DT';

/** `safely` is what the patterns behind `defects` detect. */
export function qualityOf(safely: Detections, untestable: Untestable, defects: DefectQuality): Quality {
  const classes = { DT: countDetected(safely), UD: 0, AU: 0, ND: 0 };
  for (const [fault, proven] of untestable) if (safely[fault] === NONE) classes[proven]++;
  classes.ND = safely.length - classes.DT - classes.UD - classes.AU;
  const percent = (whole: number) => (whole === 0 ? 100 : Math.floor((1e6 * classes.DT) / whole) / 1e4);
  const coverage = { faultCoverage: percent(safely.length), testCoverage: percent(safely.length - classes.UD) };
  return { classes, ...coverage, ...defects };
}

/** A line for each fault: its type, class, site, and the first pattern that detects it safely. */
export function writeFaultList(
  { design, model }: Loaded,
  safely: Detections,
  untestable: Untestable,
  write: Sink,
): void {
  const types = model.faultKind === 'stuck' ? ['sa0', 'sa1'] : ['str', 'stf'];
  for (let first = 0; first < safely.length; first += 2 * SITES_PER_WRITE) {
    let lines = '';
    for (let fault = first, site = ''; fault < Math.min(safely.length, first + 2 * SITES_PER_WRITE); fault++) {
      if (fault % 2 === 0) site = siteName(design, fault >> 1);
      const pattern = safely[fault] === NONE ? '-' : safely[fault];
      lines += `${types[fault & 1]}\t${classOf(fault, safely, untestable)}\t${site}\t${pattern}\n`;
    }
    write(lines);
  }
}
