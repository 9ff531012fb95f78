import path from 'node:path';
import type { Codec } from '../compression/codec/codec.ts';
import { readCodec } from '../compression/codec/reader.ts';
import type { Design } from '../design/circuit.ts';
import { DesignCode } from '../design/codes.ts';
import { compileDesign } from '../design/compile.ts';
import type { ClockHints } from '../design/find-clocks.ts';
import { bindFloorplan } from '../design/floorplan.ts';
import { cutInternalClocks, parseInternalClocks } from '../design/internal-clocks.ts';
import { linkNetlist } from '../design/link.ts';
import { bindPlacement, type Placement } from '../design/placement.ts';
import { estimatePlacement } from '../design/placer/estimate.ts';
import { divideIntoRegions, type Regions } from '../design/regions.ts';
import { FileCode } from '../diagnostics/codes.ts';
import { fail, type Notify, warning } from '../diagnostics/diagnostic.ts';
import type { DefLayout } from '../formats/def/layout.ts';
import { readDef } from '../formats/def/reader.ts';
import { readDesignFiles } from '../formats/design-files.ts';
import { readLef } from '../formats/lef/reader.ts';
import { isBench, KIND_NAMES, sniffKind } from '../formats/sniff.ts';
import { fileSource, type Source } from '../formats/text/source.ts';
import { formatOf, readPatterns } from '../patterns/format.ts';
import type { ScanTest } from '../patterns/pattern-set.ts';
import { checkClocking } from '../patterns/stimuli.ts';
import { digestFile } from '../platform/files.ts';
import type { Model } from '../safety/model.ts';
import { featureNotices } from './design-features.ts';
import { INPUT_ROLES, netlistsOf } from './input-files.ts';
import { modelForMetric } from './load-physical.ts';
import { limitsOf, type LoadedTiming, loadTiming, needsLibraryTiming } from './load-timing.ts';
import type { InputFiles } from './request.ts';
import type { InputRecord } from './summary.ts';
import type { Settings } from './settings.ts';
import { bindTransformed, pulsedClocks, type Transformed } from './transforms.ts';

export interface LoadedDesign extends LoadedTiming {
  design: Design;
  /** The SDF's path, for the timing checks that only some metrics read. */
  sdf?: string;
  codec?: Codec;
  placement: Placement;
  estimated?: boolean;
  /** Present when no DEF was given. */
  estimatedLayout?: DefLayout;
  regions: Regions;
}

export interface Loaded extends LoadedDesign, Transformed {
  model: Model;
  /** Whether the export may leave patterns out, so that each need only be of one of the input's kinds. */
  mayRenumber?: boolean;
}

export interface Listener {
  notify: Notify;
  stage(name: string): void;
}

export const SILENT: Listener = { notify() {}, stage() {} };

const recordOf = (role: InputRecord['role'], file: string) => ({ role, path: path.resolve(file), ...digestFile(file) });

/** Hashes the inputs, and stops at one that is plainly of another kind. */
export function recordInputs(files: Partial<InputFiles & { protocol: string }>): InputRecord[] {
  return ([...INPUT_ROLES, 'protocol'] as const).flatMap((role) =>
    (role === 'netlist' ? netlistsOf(files) : [files[role] ?? []].flat()).flatMap((file) => {
      const expected = role === 'protocol' ? 'patterns' : role;
      const kind = sniffKind(fileSource(file)) ?? expected;
      if (kind !== expected) {
        const message = `this file is ${KIND_NAMES[kind]}, but was given as ${KIND_NAMES[expected]} (--${role})`;
        fail(FileCode.wrongKind, message, `Give it with --${kind}. Two arguments may be swapped.`, { file });
      }
      const included = expected === 'patterns' ? formatOf(fileSource(file)).includes(fileSource(file)) : [];
      return [recordOf(role, file), ...included.map((each) => recordOf('include', each))];
    }),
  );
}

export function requireUnchanged(inputs: Omit<InputRecord, 'role'>[]): void {
  for (const { path: file, sha256 } of inputs) {
    if (digestFile(file).sha256 === sha256) continue;
    fail(FileCode.changedDuringRun, 'this input changed during the run', 'Run again once it is complete.', { file });
  }
}

function loadPlacement(
  { netlist }: Design,
  { def, lef = [] }: Pick<InputFiles, 'def' | 'lef'>,
  { notify, stage }: Listener,
) {
  stage(def === undefined ? 'Estimating a placement' : 'Reading the placement');
  const sizes = lef.length > 0 ? readLef(lef.map(fileSource)) : undefined;
  if (def !== undefined) {
    const layout = readDef(fileSource(def));
    return {
      placement: { ...bindPlacement(netlist, layout, def, notify), ...bindFloorplan(netlist, layout, sizes, notify) },
    };
  }
  const message = 'no DEF was given, so the placement is estimated, and so is every verdict and activity figure';
  notify(warning(DesignCode.estimatedPlacement, message, 'Give the placed DEF with --def before you sign off.'));
  const estimatedLayout = estimatePlacement(netlist);
  return { placement: bindPlacement(netlist, estimatedLayout, netlist.file, notify), estimatedLayout, estimated: true };
}

/** `clocks` is asked once the netlist has been read. */
export function loadDesign(
  files: Omit<InputFiles, 'patterns'>,
  settings: Settings,
  listener: Listener,
  clocks?: () => ClockHints,
): LoadedDesign {
  listener.stage('Reading the netlist');
  const { netlist, libraries } = readDesignFiles(files, listener.notify, {
    top: settings.top,
    timing: needsLibraryTiming(files, settings),
  });
  const linked = cutInternalClocks(
    linkNetlist(netlist, libraries, listener.notify),
    parseInternalClocks(settings.internalClock),
  );
  const design = compileDesign(linked, clocks?.());
  if (settings.countGatedClocks) for (const [gate, weight] of design.gatedClockWeight) design.gateWeight[gate] = weight;
  const timed = loadTiming({ design, linked, libraries }, files, settings, listener);
  const placed = loadPlacement(design, files, listener);
  return {
    design,
    sdf: files.sdf,
    codec: files.codec === undefined ? undefined : readCodec(fileSource(files.codec)),
    ...timed,
    ...placed,
    regions: divideIntoRegions(design, placed.placement, settings),
  };
}

function readTest(source: Source, listener: Listener): ScanTest {
  listener.stage('Reading the patterns');
  return readPatterns(source, listener.notify);
}

function bindPatterns(loaded: LoadedDesign, written: ScanTest, settings: Settings, listener: Listener): Loaded {
  const { design, timing, regions } = loaded;
  const { binding, test, ...transformed } = bindTransformed(design, written, settings, listener.notify, loaded.codec);
  checkClocking(design, binding, test);
  const limits = limitsOf(loaded, settings, test.protocol);
  const bound: Loaded = {
    ...loaded,
    test,
    ...transformed,
    model: {
      circuit: design.circuit,
      binding,
      timing,
      regions,
      limits,
      faultKind: 'transition',
      allCycles: settings.allCycles,
    },
  };
  featureNotices(bound, settings).forEach(listener.notify);
  const mayRenumber = settings.compact === true || settings.rebuild !== undefined;
  return { ...bound, mayRenumber, model: modelForMetric(bound, settings, listener.notify) };
}

/** For new patterns, which spell out every cycle. */
export const loadPatterns = (loaded: LoadedDesign, source: Source, settings: Settings, listener: Listener) =>
  bindPatterns(loaded, readTest(source, listener), { ...settings, launchOnShift: false }, listener);

/** The patterns say which inputs are clocks, so they are read before the design is compiled. */
export function loadInputs(files: InputFiles, settings: Settings, listener: Listener): Loaded {
  if (isBench(fileSource(files.netlist))) {
    const message = 'a .bench circuit has no scan chains, so no pattern file can be applied to it';
    const remedy = 'Run generate on it, and give the design.v, cells.lib and placement.def that generate writes.';
    fail(FileCode.wrongKind, message, remedy, { file: files.netlist });
  }
  let test: ScanTest | undefined;
  const patterns = () => (test ??= readTest(fileSource(files.patterns), listener));
  const clocks = () => ({ pulsed: pulsedClocks(patterns(), settings), complete: true });
  const loaded = loadDesign(files, settings, listener, clocks);
  return bindPatterns(loaded, patterns(), settings, listener);
}
