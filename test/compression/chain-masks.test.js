import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { beforeAll, describe, expect, test } from 'vitest';
import { convertPatterns } from '../../core/flow/convert.ts';
import { SILENT } from '../../core/flow/load.ts';
import { listFiles, storeRun, unpackRun, usingProject } from '../../core/project/index.ts';
import { writeReport } from '../../core/report/index.ts';
import { readFaultList } from '../atpg/support.js';
import { needShared, refusal } from '../support/files.js';
import { needIcarus } from '../support/icarus.js';
import { bruteForceFaults, cellModels, readGates } from './gates.js';
import { withReferee } from './referee.js';
import { CIRCUIT, compressedRuns, maskedCells, refusalOf, SETTINGS } from './runs.js';

const { fresh, write, edited, run, decide, inIcarus } = compressedRuns();
const behindChainMasks = (result) => maskedCells(result).filter(({ chainMask }) => chainMask);
const bitOf = ({ pattern, channel, shift }) => [pattern, channel, shift].join();

let unsafe, signed, safe;
beforeAll(async () => {
  unsafe = await run('generate', CIRCUIT, { compression: 'ring:4', chainMasks: true, safety: 'off' });
  signed = await run('signoff', { ...unsafe.files, codec: unsafe.at('codec.txt') });
  safe = await run('generate', CIRCUIT, { compression: 'broadcast:4', chainMasks: true, expanded: true });
}, 120_000);
const checkWith = (change) => refusalOf(run('check', { ...signed.files, codec: undefined, ...change }));

describe('chain masks', () => {
  test('Icarus sees no mismatch through the gates, even with every risky cell flipped', (context) => {
    needIcarus(context);
    for (const result of [safe, signed]) {
      const masked = maskedCells(result);
      expect(behindChainMasks(result).length).toBeGreaterThan(0);
      expect(masked.length).toBeGreaterThan(behindChainMasks(result).length);
      expect(inIcarus(result).mismatches).toEqual([]);
      expect(inIcarus(result, masked).mismatches).toEqual([]);
      // Two flips in one bit would cancel, so here each is flipped without the others.
      const bits = [...Map.groupBy(masked, bitOf).values()];
      for (let rank = 0; bits.some((cells) => cells[rank]); rank++) {
        const flipped = bits.flatMap((cells) => cells[rank] ?? []);
        expect(inIcarus(result, flipped).mismatches).toEqual([]);
      }
    }
  }, 60_000);

  test('what a chain mask is said to hide is hidden, and the rest of the bit is seen', (context) => {
    needIcarus(context);
    const hidden = behindChainMasks(signed).map((cell) => ({ ...cell, endpoint: cell.hides.split(' ')[0] }));
    expect(inIcarus(signed, hidden).mismatches).toEqual([]);
    const mates = behindChainMasks(signed).flatMap((cell) => {
      const { hides } = unsafe.paths.find(({ endpoint }) => endpoint === cell.endpoint) ?? {};
      return hides ? { ...cell, endpoint: hides.split(' ')[0] } : [];
    });
    expect(inIcarus(signed, mates).mismatches.length).toBeGreaterThan(0);
  });

  test('fault simulation agrees with shifting each fault out through the gates', () => {
    const { first } = bruteForceFaults(readGates(signed.files), signed.read('patterns.stil'));
    const listed = readFaultList(signed.read('faults.txt')).filter(
      ({ name, code }) => code === 'DT' && /\/[YQ]$/.test(name),
    );
    // A mask's value ahead of the capture is unknown to Launchsafe, so it claims no fault on one.
    const claimable = [...first].filter(([name]) => !/ test_mask/.test(name));
    expect(new Map(listed.map(({ name, pattern }) => [name, Number(pattern)]))).toEqual(new Map(claimable));
  });

  test('they lose fewer faults than X alone, on the same stimuli', async () => {
    const settings = { topUp: false };
    const tied = edited(unsafe.files.netlist, (text) => text.replace(/(test_gate\d+ .*?\.M)\(\w+\)/g, "$1(1'b0)"));
    const withMasks = await run('signoff', unsafe.files, { settings });
    const without = await run('signoff', { ...unsafe.files, netlist: tied }, { settings });
    expect(behindChainMasks(without)).toEqual([]);
    expect(withMasks.summary.lostFaults).toBeLessThan(without.summary.lostFaults);
  }, 60_000);

  test('a check of the export finds the same masks and coverage, and the expanded set is safe', async () => {
    const checked = await run('check', signed.files);
    expect(checked.summary.before).toMatchObject({
      unmaskedRiskyEndpoints: 0,
      safelyDetectedFaults: signed.summary.after.safelyDetectedFaults,
    });
    expect(checked.paths.filter(({ risky, chainMask }) => risky && chainMask)).toHaveLength(
      behindChainMasks(signed).length,
    );
    const plain = await run('check', { ...safe.files, patterns: safe.at('expanded.stil') });
    expect(plain.summary.before).toMatchObject({ mismatches: 0, unmaskedRiskyEndpoints: 0 });
  });

  test('the referee finds no other risky endpoints in the expanded patterns', async (context) => {
    needShared(context);
    // A mask that may not switch earns no credit in a clock area. Without that term the two agree exactly.
    const { ours, theirs } = withReferee(safe);
    expect(theirs.difference(ours)).toEqual(new Set());
    const options = { compression: 'ring:4', chainMasks: true, expanded: true, settings: { metric: 'logic' } };
    const logic = withReferee(await run('generate', CIRCUIT, options));
    expect(logic.theirs).toEqual(logic.ours);
  }, 60_000);

  test.each([
    ['from a pin', /(test_gate0 .*?\.M)\(\w+\)/, '$1(test_si1)', 'from pins'],
    ['that no load fills', /(test_mask0 \(.*?\.D)\(\w+\)/, '$1(test_si1)', 'test_mask0 gates the compactor'],
    ['tied to a scan cell', /(test_mask0 \(.*?\.D)\(\w+\)/, '$1(test_pad1_3_net)', 'tied to scan cells'],
    ['behind a decoder', /(test_gate0 .*?\.SE)\(\w+\)/, '$1(test_mask1_net)', 'a decoder'],
  ])('a mask %s is refused by name', async (_, from, to, words) => {
    const netlist = edited(signed.files.netlist, (text) => text.replace(from, to));
    expect(await checkWith({ netlist })).toMatchObject({ code: 850, message: expect.stringContaining(words) });
  });

  test('a compare after a capture that does not clock the masks is refused', async () => {
    const patterns = edited(signed.files.patterns, (text) => text.replace(/("_pi"=[01]*)P/, '$10'));
    expect(await checkWith({ patterns })).toMatchObject({ code: 852, message: expect.stringContaining('pattern 0') });
  });

  // The unsafe set turns no mask on, so its expected values hold either way.
  test('a load that clears the mask register after its shifts is refused', async () => {
    const late = 'V { "clock"=0; "_so"=XX; "test_clear"=1; } V { "test_clear"=0; }';
    const patterns = edited(unsafe.files.patterns, (text) => text.replace(/Shift \{[^}]*\}\s*\}/, `$& ${late}`));
    expect(await checkWith({ patterns })).toMatchObject({
      code: 852,
      message: expect.stringContaining('may set or reset test_mask_bit0 after its first vector'),
    });
  });

  test('a load that clears a mask ahead of its shifts is refused, and a longer first reset is not', async () => {
    const withVectors = (vectors) =>
      edited(unsafe.files.patterns, (text) => text.replace('V { "test_clear"=0; }', `${vectors} $&`));
    expect(await checkWith({ patterns: withVectors('V { "test_clear"=1; }') })).toBe('accepted');
    const netlist = edited(unsafe.files.netlist, (text) =>
      text.replace(/TEST_PAD_FF test_mask0 \(/, 'TEST_RING_FF test_mask0 (.R(test_bypass), '),
    );
    const patterns = withVectors('V { "test_bypass"=1; } V { "test_bypass"=0; }');
    expect(await checkWith({ netlist, patterns: unsafe.files.patterns })).toBe('accepted');
    expect(await checkWith({ netlist, patterns })).toMatchObject({
      code: 852,
      message: expect.stringContaining('may set or reset test_mask0 '),
    });
  });

  test('the project keeps the description, and its mask list names the chain mask', async () => {
    const file = fresh('.launchsafe');
    const id = storeRun(file, signed);
    const [{ endpoint, channel, shift, hides, chainMask }] = behindChainMasks(signed);
    const report = async (project, format, redact) => {
      const out = fresh('report');
      await writeReport(project, id, { format, redact }, out);
      return readFileSync(out, 'utf8');
    };
    await usingProject(file, async (project) => {
      expect(listFiles(project, id).map(({ role }) => role)).toContain('codec');
      expect(readFileSync(unpackRun(project, id, fresh('unpacked')).files.codec, 'utf8')).toBe(
        unsafe.read('codec.txt'),
      );
      expect(await report(project, 'masks', false)).toContain(
        `${endpoint},risky,${channel},${shift},${hides},${chainMask}`,
      );
      expect(await report(project, 'html', true)).not.toMatch(/test_mask|test_co/);
    });
  });
});

describe('a codec description', () => {
  const described = (change) => ({ codec: edited(unsafe.at('codec.txt'), change) });

  test('names the chains, however it is spelled and ordered', async () => {
    const { codec } = described((text) => {
      const [, first] = /(chain internal0 .*\n.*\n)/.exec(text);
      return `\ufeff${text.replace(first, '')}${first.replace('chain internal0', 'CHAIN\tlast')} # moved`.replaceAll(
        '\n',
        '\r\n',
      );
    });
    const { summary, outputs } = await run('check', { ...signed.files, codec });
    expect(summary.design.chains.at(-1).name).toBe('last');
    expect(summary.before.safelyDetectedFaults).toBe(signed.summary.after.safelyDetectedFaults);
    expect(outputs.filter(({ path }) => path.endsWith('codec.txt'))).toEqual([]);
  });

  test.each([
    [855, 3, /shifts \d+/, 'shifts many', 'expected a whole number'],
    [855, 2, 'codec 1', 'codec 2', 'version 1'],
    [855, 4, 'channel', 'canal', '"canal" starts no statement'],
    [855, 8, 'internal1', 'internal0', 'two chains'],
    [856, 3, /shifts \d+/, 'shifts 99', 'given as 99'],
    [856, 6, /(internal0 from) \S+/, '$1', 'takes in a shift is given as'],
    [856, 7, /cells (\S+) /, 'cells $1 not ', 'takes in a shift is given as'],
    [856, 7, /cells \S+/, 'cells nowhere', 'no flip-flop or port nowhere'],
    [856, undefined, /reset .*/, '', 'is not given'],
    [856, expect.any(Number), /unless (\S+) 1/, 'unless $1 0', 'no such thing'],
  ])('is refused with LS%i at line %s: %s', async (code, line, from, to, words) => {
    const refusal = await checkWith(described((text) => text.replace(from, to)));
    expect(refusal).toMatchObject({ code, line, message: expect.stringContaining(words) });
  });

  test('does not excuse a wrong expected value, or fit plain patterns', async () => {
    const patterns = edited(signed.files.patterns, (text) => text.replace(/("test_co1"=[XH]*)L/, '$1H'));
    expect(await checkWith({ patterns, codec: unsafe.at('codec.txt') })).toMatchObject({ code: 808 });
    const plain = { ...safe.files, patterns: safe.at('expanded.stil'), codec: safe.at('codec.txt') };
    expect(await checkWith(plain)).toMatchObject({ code: 856 });
  });
});

describe('working with compressed patterns', () => {
  test('a waiver compares its cell alone, behind a chain mask or an X', async (context) => {
    needIcarus(context);
    const bits = Map.groupBy(maskedCells(safe), bitOf);
    const alone = [...bits.values()].filter(({ length }) => length === 1).flat();
    for (const cell of [alone.find(({ chainMask }) => chainMask), alone.find(({ chainMask }) => !chainMask)]) {
      const decided = await decide(safe, { waived: [cell] });
      expect(decided.waivers).toEqual([{ pattern: cell.pattern, endpoint: cell.endpoint }]);
      expect(inIcarus(decided).mismatches).toEqual([]);
      expect(inIcarus(decided, maskedCells(safe)).mismatches).toMatchObject([{ signal: cell.channel }]);
    }
  }, 60_000);

  test('a waiver that would uncover another masked cell is refused, until that is waived too', async () => {
    const behindX = maskedCells(signed).filter(({ chainMask }) => !chainMask);
    const shared = [...Map.groupBy(behindX, bitOf).values()].find(({ length }) => length > 1);
    expect(await refusalOf(decide(signed, { waived: shared.slice(0, 1) }))).toMatchObject({
      code: 857,
      message: expect.stringContaining(shared[1].endpoint),
    });
    expect((await decide(signed, { waived: shared })).waivers).toHaveLength(shared.length);
  });

  test('generate follows the protocol of a design that already has compression', async (context) => {
    const { patterns: protocol, ...design } = unsafe.files;
    // These gates block while their masks are 0, and then give 1.
    const opposite = (text) => text.replace(/(TEST_MASK[^]*?function\s*:\s*")[^"]*/, '$1A | (!M & SE)');
    const made = await run('generate', { ...design, liberty: [edited(design.liberty[0], opposite)], protocol });
    expect(made.read('codec.txt')).toMatch(/^output test_co0 from \S+ 1 unless test_mask0 0$/m);
    expect(behindChainMasks(made).length).toBeGreaterThan(0);
    expect(made.summary.verdict).toBe('safe');
    expect(made.summary.after.safelyDetectedFaults).toBeGreaterThan(unsafe.summary.after.safelyDetectedFaults);
    expect(await refusalOf(run('generate', { ...design, protocol }, { compression: 'ring:2' }))).toMatchObject({
      code: 853,
    });
    needIcarus(context);
    expect(inIcarus(made, maskedCells(made)).mismatches).toEqual([]);
  }, 60_000);

  const convert = (patterns, format) => {
    const out = fresh(`converted.${format}`);
    convertPatterns({ files: { ...signed.files, patterns }, settings: SETTINGS }, format, out, SILENT);
    return out;
  };

  test('WGL is refused where it would lose the reset ahead of a load', () => {
    expect(refusal(() => convert(signed.files.patterns, 'wgl')).message).toContain('the vector that opens it');
  });

  test('their testbench passes, and names the channel and shift of a wrong bit', (context) => {
    needIcarus(context);
    const simulate = (patterns) => {
      const [program, models] = [fresh('bench.vvp'), write('cells.v', cellModels(readGates(signed.files)))];
      const sources = [convert(patterns, 'verilog'), signed.files.netlist, models];
      execFileSync('iverilog', ['-s', 'launchsafe_tb', '-o', program, ...sources]);
      return execFileSync('vvp', ['-n', program], { encoding: 'utf8' }).match(/^(MISMATCH|PASS|FAIL).*/gm);
    };
    expect(simulate(signed.files.patterns)).toEqual([expect.stringMatching(/^PASS: 0 mismatches/)]);
    const wrong = edited(signed.files.patterns, (text) =>
      text.replace(/("test_co1"=[LH])([LH])/, (_, head, value) => head + (value === 'L' ? 'H' : 'L')),
    );
    expect(simulate(wrong)[0]).toMatch(/^MISMATCH pattern 0 channel test_co1 shift 1:/);
  });
});
