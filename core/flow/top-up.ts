import { Generator } from '../atpg/generator.ts';
import { loadSatSolver } from '../atpg/sat.ts';
import type { TestSpace } from '../atpg/unrolling.ts';
import { NONE } from '../design/circuit.ts';
import type { Pattern } from '../patterns/pattern.ts';
import { countDifferences } from '../patterns/stimuli.ts';
import type { FitJob } from '../repair/fit-faults.ts';
import { SafeFill } from '../repair/safe-fill.ts';
import { Engine } from '../safety/engine.ts';
import { inBlocks } from '../sim/lanes.ts';
import { exhaust } from './compaction.ts';
import { countEssentials, firstDetections, missedAmong } from './detection.ts';
import type { Effort } from './effort.ts';
import type { Loaded } from './load.ts';
import type { Pool } from './pool.ts';
import type { TopUpSummary } from './summary.ts';
import { spaceOf } from './spaces.ts';
import { searchFaults } from './survey.ts';
import type { Workset } from './workset.ts';

const FAULTS_PER_GROUP = 8;
const HOSTS_PER_GROUP = 24;

export interface TopUpLog {
  summary: TopUpSummary;
  /** For each fault that stays lost, whether it is proven to have no safe test. */
  proven: Map<number, boolean>;
}

/** Wins back the faults that masks have cost. */
export class TopUp {
  private readonly pool: Pool;
  private readonly loaded: Loaded;
  private readonly workset: Workset;
  private readonly spaces: TestSpace[];
  private readonly effort: Effort;
  private readonly seed: number;

  constructor(pool: Pool, loaded: Loaded, workset: Workset, spaces: TestSpace[], effort: Effort, seed: number) {
    this.pool = pool;
    this.loaded = loaded;
    this.workset = workset;
    this.spaces = spaces;
    this.effort = effort;
    this.seed = seed;
  }

  /** `duplicate` gives further patterns for the faults that nothing else wins back. */
  async run(needed: Int32Array, duplicate?: (lost: Int32Array) => Promise<Pattern[]>): Promise<TopUpLog> {
    const patternsBefore = this.workset.masked.count;
    const lost = await this.missing(needed);
    if (lost.length > 0) await this.fit(needed, lost);
    const unfitted = lost.length > 0 ? await this.missing(needed) : lost;
    if (unfitted.length > 0) await this.add(unfitted);
    const impossible = await this.solve(await this.missing(unfitted));
    const unsolved = await this.missing(unfitted);
    const copies = (await duplicate?.(unsolved.filter((fault) => !impossible.has(fault)))) ?? [];
    if (copies.length > 0) await this.workset.append('Duplicating vectors', copies);
    const left = copies.length > 0 ? await this.missing(unsolved) : unsolved;
    const summary = {
      lostToMasks: lost.length,
      fitted: lost.length - unfitted.length,
      inAddedPatterns: unfitted.length - left.length,
      addedPatterns: this.workset.masked.count - patternsBefore,
      ...(copies.length > 0 && { duplicated: copies.length }),
    };
    return { summary, proven: new Map(Array.from(left, (fault) => [fault, impossible.has(fault)])) };
  }

  private async missing(faults: Int32Array): Promise<Int32Array> {
    return missedAmong(
      faults,
      await firstDetections(this.pool, 'Finding the lost faults', this.workset.masked, faults),
    );
  }

  /** Hosts have no long path to give up, and as few faults of their own as possible. */
  private async fit(needed: Int32Array, lost: Int32Array): Promise<void> {
    const { pool, workset, effort } = this;
    const stage = 'Fitting lost faults into free bits';
    const essentials = await countEssentials(pool, stage, workset.masked, needed);
    const roomiest = workset.live
      .filter((index) => workset.verdicts[index].endpoints.length === 0)
      .sort((a, b) => essentials[a] - essentials[b]);
    const groupCount = Math.min(
      Math.ceil(lost.length / FAULTS_PER_GROUP),
      Math.ceil(roomiest.length / HOSTS_PER_GROUP),
    );
    if (groupCount === 0) return;
    const hosts = roomiest.slice(0, groupCount * HOSTS_PER_GROUP);
    const owned = await workset.assignFaults(stage, needed, hosts.toReversed());
    const groups = inBlocks([...lost], Math.ceil(lost.length / groupCount)).map((faults, group) => ({
      faults,
      indices: hosts.filter((_, rank) => rank % groupCount === group),
    }));
    const jobFor = ({ faults, indices }: (typeof groups)[number]): FitJob => ({
      hosts: indices.map((index) => {
        const pattern = workset.unmasked.get(index);
        return {
          pattern,
          space: spaceOf(this.spaces, pattern.shape) ?? this.spaces[0],
          faults: [...(owned.get(index) ?? [])],
        };
      }),
      faults,
      attempts: effort.fitAttempts,
      steps: effort.safeFill.rescue,
      keys: [this.seed, faults[0]],
    });
    const changed = new Map<number, Uint8Array>();
    await pool.each(stage, 'fitFaults', groups, jobFor, (stimuli, { indices }) =>
      indices.forEach((index, i) => {
        if (countDifferences(stimuli[i], workset.unmasked.get(index).stimulus) > 0) changed.set(index, stimuli[i]);
      }),
    );
    await workset.update(stage, changed);
  }

  private get appendable(): TestSpace[] {
    return this.spaces.filter(({ template }) => template.shape.appendable);
  }

  private async add(lost: Int32Array): Promise<void> {
    const { pool, effort, seed } = this;
    const stage = 'Adding patterns for lost faults';
    const { targets } = await searchFaults(pool, stage, this.appendable, [...lost], effort.search, seed);
    await loadSatSolver();
    pool.makeRoom();
    const engine = new Engine(this.loaded.model);
    const { finish } = new SafeFill(engine, effort.safeFill);
    const generator = new Generator(engine, targets, { limits: effort.search, seed, finish });
    const made = await exhaust(pool, stage, generator);
    const added = made.map(({ space, pattern }) => ({ ...space.template, stimulus: pattern.stimulus }));
    await this.workset.append(stage, added);
  }

  /** Returns the faults that are proven to have no safe test in any of the input's kinds of pattern. */
  private async solve(lost: Int32Array): Promise<Set<number>> {
    const proven = new Set<number>();
    let unsettled = 0;
    for (const asked of inBlocks([...lost], FAULTS_PER_GROUP)) {
      if (unsettled >= this.effort.exactFailures) break;
      const outcome = await this.ask(asked);
      for (const fault of outcome.proven) proven.add(fault);
      unsettled += asked.length - outcome.proven.size - outcome.found;
    }
    // The input detects each of these. If the spaces hold no test at all, they miss its way, such as a reset that is on.
    const { pool, spaces, effort, seed } = this;
    const { targets } = await searchFaults(pool, 'Checking the proofs', spaces, [...proven], effort.search, seed);
    return new Set(targets.map(({ fault }) => fault));
  }

  private async ask(asked: number[]): Promise<{ proven: Set<number>; found: number }> {
    const { pool, workset, effort } = this;
    const stage = 'Asking the solver for safe tests';
    const proven = new Set(asked);
    const found = new Map<number, Pattern>();
    for (const space of this.spaces) {
      const open = asked.filter((fault) => !found.has(fault));
      await pool.each(
        stage,
        'findSafeTest',
        open,
        (fault) => ({ space, fault, limits: effort.exact }),
        (outcome, fault) => {
          if (outcome !== 'impossible') proven.delete(fault);
          if (typeof outcome === 'string' || !space.template.shape.appendable) return;
          found.set(fault, { ...space.template, stimulus: outcome.stimulus });
        },
      );
    }
    for (const fault of asked) {
      const pattern = found.get(fault);
      if (!pattern) continue;
      const [detector] = await firstDetections(pool, stage, workset.masked, Int32Array.of(fault));
      if (detector === NONE) await workset.append(stage, [pattern]);
    }
    return { proven, found: found.size };
  }
}
