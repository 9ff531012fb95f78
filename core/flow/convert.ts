import { endpointName } from '../design/circuit.ts';
import { InputError } from '../diagnostics/diagnostic.ts';
import { fileSource } from '../formats/text/source.ts';
import type { ConversionFormat } from '../patterns/export-names.ts';
import { formatOf, PATTERN_FORMATS, type PatternFormat, rewritePatterns } from '../patterns/format.ts';
import type { ScanTest } from '../patterns/pattern-set.ts';
import { type Framing, UNKNOWN } from '../patterns/pattern.ts';
import { countDifferences } from '../patterns/stimuli.ts';
import { writeTestbench } from '../patterns/testbench/write.ts';
import { cannotKeep, type Conversion } from '../patterns/tester/plates.ts';
import { refuseToOverwrite, StagedFile, writeWhole } from '../platform/files.ts';
import { type Listener, type Loaded, loadInputs, recordInputs } from './load.ts';
import type { InputFiles } from './request.ts';
import type { Settings } from './settings.ts';
import { testAsWritten } from './transforms.ts';

function conversionOf(loaded: Loaded): Conversion {
  const { design, test, model } = loaded;
  const { binding } = model;
  const source = fileSource(test.protocol.file);
  const { interpret } = formatOf(source);
  let end = 0;
  const wirings = (binding.compression ? testAsWritten(loaded) : test).protocol.chains.map(({ name, length }) => {
    if (binding.compression) {
      // A channel has no cells, but WGL needs a name for each of its bits.
      const cells = Array.from({ length }, (_, position) => `${name}_shift${length - 1 - position}`);
      return { cells, loadInverted: new Uint8Array(length), unloadInverted: new Uint8Array(length) };
    }
    const own = <Bits extends Int32Array | Uint8Array>(bits: Bits) => bits.slice(end - length, end) as Bits;
    end += length;
    const cells = Array.from(own(binding.flop), (flop) => endpointName(design, flop));
    return { cells, loadInverted: own(binding.loadInverted), unloadInverted: own(binding.unloadInverted) };
  });
  const replay: Conversion['replay'] = (listener) => interpret(source, listener);
  return { design: design.netlist.module, pins: interpret(source, {}).pins, wirings, replay };
}

/** What a converted file has lost, if anything. */
function difference(input: ScanTest, { protocol, patterns }: ScanTest): string | undefined {
  const names = (signals: { name: string }[]) => signals.map(({ name }) => name).join('\n');
  const lists = ['inputs', 'outputs', 'chains'] as const;
  if (lists.some((list) => names(protocol[list]) !== names(input.protocol[list]))) return 'the order of the signals';
  if (protocol.capturePeriod !== (input.protocol.capturePeriod ?? protocol.capturePeriod)) return 'the capture period';
  if (patterns.count !== input.patterns.count) return 'the division of the vectors into patterns';
  for (let index = 0; index < patterns.count; index++) {
    const [was, is] = [input.patterns.get(index), patterns.get(index)];
    if (was.shape.cycles !== is.shape.cycles)
      return `the capture cycles of pattern ${index}, of which one has no pulse`;
    if (countDifferences(was.stimulus, is.stimulus) + countDifferences(was.response, is.response) > 0) {
      return `the values of pattern ${index}`;
    }
  }
  return undefined;
}

const keepsFraming = (was?: Framing, is?: Framing) =>
  was?.shifts === is?.shifts && was?.opening.every((value, input) => value === UNKNOWN || value === is?.opening[input]);

function readBack(loaded: Loaded, target: PatternFormat, file: string): string | undefined {
  try {
    const [input, converted] = [testAsWritten(loaded), target.read(fileSource(file), () => {})];
    if (loaded.model.binding.compression && !keepsFraming(input.protocol.framing, converted.protocol.framing))
      return 'the shifts of a load, or the vector that opens it';
    return difference(input, converted);
  } catch (error) {
    if (error instanceof InputError) return `this protocol (${error.diagnostic.message})`;
    throw error;
  }
}

/** Writes patterns in another format. STIL and WGL are read back and compared before they appear. Returns their count. */
export function convertPatterns(
  { files, settings }: { files: InputFiles; settings: Settings },
  format: ConversionFormat,
  destination: string,
  listener: Listener,
): number {
  refuseToOverwrite(
    destination,
    recordInputs(files).map(({ path }) => path),
  );
  const loaded = loadInputs(files, settings, listener);
  const { patterns } = testAsWritten(loaded);
  listener.stage('Converting the patterns');
  if (format === 'verilog') {
    const { netlist } = loaded.design;
    // The inputs that stand for internal clocks come last, and the real design has none of them.
    const ports = netlist.ports.slice(0, netlist.ports.length - (settings.internalClock?.length ?? 0));
    writeWhole(destination, (write) =>
      writeTestbench(
        conversionOf(loaded),
        { ...netlist, ports },
        write,
        loaded.model.binding.compression !== undefined,
      ),
    );
    return patterns.count;
  }
  const target = PATTERN_FORMATS[format];
  const staged = new StagedFile(destination, (write) =>
    target === formatOf(fileSource(files.patterns))
      ? rewritePatterns(files.patterns, patterns, write)
      : target.write(conversionOf(loaded), write),
  );
  try {
    const lost = readBack(loaded, target, staged.path);
    if (lost) cannotKeep(target.title, lost, { file: files.patterns });
    staged.commit();
  } finally {
    staged.discard();
  }
  return patterns.count;
}
