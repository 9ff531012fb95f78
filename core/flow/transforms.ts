// Between a file's patterns and those that are simulated, under compression, a launch by shift or a clock controller.
import { bindChannels, isCompressed } from '../compression/bind.ts';
import { Channels } from '../compression/channels.ts';
import type { Codec } from '../compression/codec/codec.ts';
import { CompressionCode, refuseCompressed } from '../compression/codes.ts';
import type { Design } from '../design/circuit.ts';
import { parseInternalClocks } from '../design/internal-clocks.ts';
import { counted, fail, type Notify, warning } from '../diagnostics/diagnostic.ts';
import { fileSource } from '../formats/text/source.ts';
import { type Binding, bindProtocol } from '../patterns/binding.ts';
import { PatternCode } from '../patterns/codes.ts';
import { readPatterns } from '../patterns/format.ts';
import type { ScanTest } from '../patterns/pattern-set.ts';
import { ZERO } from '../patterns/pattern.ts';
import { countUnspecified, pulsedInputs } from '../patterns/stimuli.ts';
import { ClockController, withInternalClocks } from '../patterns/transforms/clock-controller.ts';
import { launchOnShift } from '../patterns/transforms/launch-shift.ts';
import { Transform } from '../patterns/transforms/transform.ts';
import type { Settings } from './settings.ts';

export interface Transformed {
  /** As it is simulated. */
  test: ScanTest;
  /** Present where the file spells the test otherwise. */
  spelled?: { test: ScanTest; transform: Pick<Transform, 'apply' | 'undo'> };
  /** The compression as it was traced, where no description was given. */
  tracedCodec?: Codec;
}

/** The resting level of each input that pulses, the internal clocks among them. */
export const pulsedClocks = (written: ScanTest, { internalClock }: Settings) =>
  new Map([...pulsedInputs(written), ...parseInternalClocks(internalClock).map(({ input }) => [input, ZERO] as const)]);

function bindCompressed(
  design: Design,
  written: ScanTest,
  settings: Settings,
  described?: Codec,
): Transformed & { binding: Binding } {
  const { file } = written.protocol;
  if (settings.launchOnShift || settings.internalClock?.length)
    refuseCompressed('compression together with --launch-on-shift or --internal-clock', file);
  const { binding, compression, protocol, codec } = bindChannels(design, written.protocol, described);
  const transform = new Channels(design.circuit, binding, compression, written.patterns, file);
  const { patterns } = transform.apply(written.patterns);
  return {
    test: { protocol, patterns },
    binding,
    spelled: { test: written, transform },
    tracedCodec: described ? undefined : codec,
  };
}

export function bindTransformed(
  design: Design,
  written: ScanTest,
  settings: Settings,
  notify: Notify,
  described?: Codec,
): Transformed & { binding: Binding } {
  const clocks = parseInternalClocks(settings.internalClock);
  const protocol = withInternalClocks(written.protocol, clocks);
  if (isCompressed(design, protocol)) return bindCompressed(design, written, settings, described);
  const binding = bindProtocol(design, protocol);
  if (described) {
    const message = 'this describes compression, but the patterns shift through plain chains';
    fail(CompressionCode.codecDiffers, message, 'Leave out --codec.', { file: described.file });
  }
  if (clocks.length === 0 && !settings.launchOnShift) return { test: written, binding };
  const transform = new Transform(
    clocks.length > 0
      ? new ClockController(design, binding, protocol, clocks)
      : launchOnShift(design.circuit, binding, protocol),
  );
  const { patterns, leftOut } = transform.apply(written.patterns);
  if (leftOut > 0) {
    const message = `${counted(leftOut, 'expected value')} on outputs cannot be verified or judged: the internal clocks may pulse before or after the strobe`;
    const remedy = 'Use signoff, whose export does not compare them.';
    notify(warning(PatternCode.untimedStrobes, message, remedy, { file: protocol.file }));
  }
  return { test: { protocol, patterns }, binding, spelled: { test: written, transform } };
}

/** Reads an export of the input. `written` is its own protocol, and `leftOut` is as in Transform. */
export function readExport({ spelled }: Transformed, file: string) {
  const { protocol, patterns } = readPatterns(fileSource(file), () => {});
  const unspecified = spelled ? countUnspecified(patterns) : 0;
  return { written: protocol, unspecified, ...(spelled?.transform.apply(patterns) ?? { patterns, leftOut: 0 }) };
}

export const testAsWritten = ({ test, spelled }: Transformed) => spelled?.test ?? test;
