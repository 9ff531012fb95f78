import { readFileSync } from 'node:fs';
import { beforeAll, describe, expect, test } from 'vitest';
import { convertPatterns } from '../../core/flow/convert.ts';
import { SILENT } from '../../core/flow/load.ts';
import { storeRun, usingProject } from '../../core/project/index.ts';
import { writeReport } from '../../core/report/index.ts';
import { readFaultList } from '../atpg/support.js';
import { needShared } from '../support/files.js';
import { needIcarus } from '../support/icarus.js';
import { endpointsOf } from '../support/run-design.js';
import { bruteForceFaults, readGates } from './gates.js';
import { withReferee } from './referee.js';
import { CIRCUIT, compressedRuns, maskedCells, refusalOf, SETTINGS } from './runs.js';

const { fresh, edited, run, decide, inIcarus } = compressedRuns();
const riskyIn = (result, stage) => endpointsOf(result, (each) => each.stage === stage && each.risky);

describe.each(['broadcast:4', 'xor:3', 'ring:4'])('%s', (compression) => {
  let safe, unsafe, signed;
  beforeAll(async () => {
    const chains = compression.startsWith('xor') ? 3 : 2;
    safe = await run('generate', CIRCUIT, { compression, chains, expanded: true });
    unsafe = await run('generate', CIRCUIT, { compression, chains, safety: 'off' });
    signed = await run('signoff', unsafe.files);
  }, 120_000);

  test('generate and signoff compare no risky endpoint, and rescue some', () => {
    expect(unsafe.summary.verdict).toBe('risky');
    expect(signed.summary.before.unmaskedRiskyEndpoints).toBe(unsafe.summary.after.unmaskedRiskyEndpoints);
    for (const { summary } of [safe, signed]) {
      expect(summary.verdict).toBe('safe');
      expect(summary.repair.calmed + summary.repair.desensitized).toBeGreaterThan(0);
      expect(summary.after.safelyDetectedFaults).toBeGreaterThanOrEqual(unsafe.summary.after.safelyDetectedFaults);
    }
  });

  test('Icarus sees no mismatch through the gates, even with every risky cell flipped', (context) => {
    needIcarus(context);
    for (const result of [safe, signed]) {
      expect(maskedCells(result).length).toBeGreaterThan(0);
      expect(inIcarus(result).mismatches).toEqual([]);
      expect(inIcarus(result, maskedCells(result)).mismatches).toEqual([]);
      // Two flips in one bit would cancel, and hide a missing mask.
      const alone = Map.groupBy(maskedCells(result), ({ pattern, channel, shift }) => [pattern, channel, shift].join());
      expect(
        inIcarus(
          result,
          [...alone.values()].map(([first]) => first),
        ).mismatches,
      ).toEqual([]);
    }
  });

  test('a flipped cell of the unsafe set fails in the channel and shift that its path names', (context) => {
    needIcarus(context);
    const cell = maskedCells(unsafe)[0];
    const { mismatches } = inIcarus(unsafe, [cell]);
    const opening = compression.startsWith('ring') ? 2 : 1;
    expect(mismatches).toMatchObject([{ signal: cell.channel, step: opening + cell.shift }]);
    const [other] = cell.hides.split(' ');
    expect(inIcarus(unsafe, [cell, { ...cell, endpoint: other }]).mismatches).toEqual([]);
  });

  test('fault simulation agrees with shifting each fault out through the gates', () => {
    const { first, hidden } = bruteForceFaults(readGates(safe.files), safe.read('patterns.stil'));
    const listed = readFaultList(safe.read('faults.txt')).filter(
      ({ name, code }) => code === 'DT' && /\/[YQ]$/.test(name),
    );
    expect(new Map(listed.map(({ name, pattern }) => [name, Number(pattern)]))).toEqual(first);
    expect(first.size).toBeGreaterThan(150);
    expect(hidden).toBeGreaterThan(0);
  });

  test('expanded to plain scan, the same endpoints are risky', async () => {
    const plain = await run('check', { ...safe.files, patterns: safe.at('expanded.stil') });
    expect(plain.summary.design.compression).toBeUndefined();
    expect(riskyIn(plain, 'before')).toEqual(riskyIn(safe, 'after'));
    expect(plain.summary.before).toMatchObject({ unmaskedRiskyEndpoints: 0, peakWsa: safe.summary.after.peakWsa });
  });

  test('the referee finds the same risky endpoints in the expanded patterns', (context) => {
    needShared(context);
    const { ours, theirs } = withReferee(safe);
    expect(theirs).toEqual(ours);
  });

  test('a wrong expected value is refused, by its channel and shift', async () => {
    const patterns = edited(safe.files.patterns, (text) =>
      text.replace(/("test_co1"=X*)([LH])/, (_, head, value) => head + (value === 'L' ? 'H' : 'L')),
    );
    const { code, message } = await refusalOf(run('check', { ...safe.files, patterns }));
    expect([code, message]).toEqual([808, expect.stringContaining('pattern 0: test_co1 in shift 0')]);
  });
});

describe('around the model', () => {
  let ring;
  beforeAll(async () => void (ring = await run('generate', CIRCUIT, { compression: 'ring:4' })), 60_000);
  const checkWith = (change) => refusalOf(run('check', { ...ring.files, ...change }));
  const rewired = (from, to) => ({ netlist: edited(ring.files.netlist, (text) => text.replace(from, to)) });

  test('N bits of a channel are filled there', async (context) => {
    needIcarus(context);
    const patterns = edited(ring.files.patterns, (text) =>
      text
        .replace(/("test_si0"=[01]*)[01];/g, '$1N;')
        .replace(/^(\s+"(?:test_co\d|_po)"=)([LHX]+);/gm, (_, head, data) => `${head}${'X'.repeat(data.length)};`),
    );
    const result = await run('signoff', { ...ring.files, patterns });
    expect(result.read('patterns.stil')).not.toMatch(/"test_si0"=[01]*N[01]*;/);
    expect(inIcarus(result).mismatches).toEqual([]);
  });

  test('a ring that the load procedure does not reset is refused', async () => {
    const patterns = edited(ring.files.patterns, (text) => text.replace('"test_clear"=1', '"test_clear"=0'));
    expect(await checkWith({ patterns })).toMatchObject({
      code: 851,
      message: expect.stringContaining('keeps its state'),
    });
  });

  test('a MISR is refused', async () => {
    const misr = `wire sum, signature;
      TEST_XOR feedback (.A($1), .B(signature), .Y(sum));
      TEST_PAD_FF misr (.D(signature), .SI(sum), .SE(test_se), .CK($CLOCK), .Q(signature));
      TEST_OUT test_co0_buffer (.A(signature)`;
    const [, clock] = /\.CK\((\w+)\)/.exec(ring.read('design.v'));
    const change = rewired(/TEST_OUT test_co0_buffer \(\.A\((\w+)\)/, misr.replace('$CLOCK', clock));
    expect(await checkWith({ ...change, def: undefined })).toMatchObject({
      code: 851,
      message: expect.stringContaining('MISR'),
    });
  });

  test('a compactor that is not linear is refused', async () => {
    const [, nand] = /(\w*NAND\w*) /.exec(ring.read('design.v'));
    const [a, b] = readGates(ring.files)
      .cells.find(({ name }) => name === nand)
      .pins.map(({ name }) => name);
    const change = rewired(/TEST_XOR test_compact0a \(\.A(\(\w+\)), \.B/, `${nand} test_compact0a (.${a}$1, .${b}`);
    expect(await checkWith(change)).toMatchObject({ code: 850, message: expect.stringContaining('chain masks') });
  });

  test('a cell that is shown twice is refused', async () => {
    const [, net] = /test_compact0a \(\.A\((\w+)\)/.exec(ring.read('design.v'));
    const change = rewired(/(test_compact1a \(\.A)\(\w+\)/, `$1(${net})`);
    expect(await checkWith(change)).toMatchObject({
      code: 852,
      message: expect.stringContaining('shows a cell twice'),
    });
  });

  test.each([
    [{ compression: 'misr:4' }, 'compression cannot be misr:4'],
    [{ compression: 'broadcast:14' }, 'cannot make 14'],
    [{ compression: 'xor:2', chains: 1 }, 'two channels'],
    [{ compression: 'ring:2', constraints: ['U_a0=1'] }, 'constrained'],
    [{ expanded: true }, 'expanded cannot be'],
    [{ chainMasks: true }, 'chainMasks cannot be'],
    [{ compression: 'ring:2', chainMasks: true, launch: 'shift' }, 'a launch by shift with chain masks'],
  ])('generate refuses %j', async (options, words) => {
    expect((await refusalOf(run('generate', CIRCUIT, options))).message).toContain(words);
  });

  test('the published methods are refused, and --compact stays encodable', async () => {
    expect(await refusalOf(run('signoff', ring.files, { settings: { refill: 'jp' } }))).toMatchObject({ code: 852 });
    expect((await run('signoff', ring.files, { settings: { compact: true } })).summary.verdict).toBe('safe');
  });

  test('the solver keeps to loads that an XOR network can give', async () => {
    const options = { compression: 'xor:3', chains: 3, settings: { effort: 'normal', alpha: 0.3 } };
    const { files, summary } = await run('generate', CIRCUIT, { ...options, safety: 'off' });
    expect(summary.after.quality.classes.AU).toBeGreaterThan(0);
    expect((await run('signoff', files, options)).summary.verdict).toBe('safe');
  }, 60_000);

  test('the solver keeps to loads that a ring can give, and proves masks unavoidable', async (context) => {
    const { files } = await run('generate', CIRCUIT, { compression: 'ring:4', safety: 'off' });
    const signed = await run('signoff', files, { settings: { effort: 'normal' } });
    expect(signed.summary.repair.unavoidable).toBeGreaterThan(0);
    needIcarus(context);
    expect(inIcarus(signed, maskedCells(signed)).mismatches).toEqual([]);
  }, 60_000);

  test('patterns convert to WGL and back', async () => {
    const { files, summary } = await run('generate', CIRCUIT, { compression: 'broadcast:4', safety: 'off' });
    const patterns = ['wgl', 'stil'].reduce((from, format) => {
      const to = fresh(`converted.${format}`);
      convertPatterns({ files: { ...files, patterns: from }, settings: SETTINGS }, format, to, SILENT);
      return to;
    }, files.patterns);
    const { before } = (await run('check', { ...files, patterns })).summary;
    expect(summary.after).toMatchObject(before);
  });

  test('a forced mask takes one channel bit', async () => {
    const { pattern, endpoint, channel, shift } = ring.paths.find(({ compared, chain }) => compared && chain);
    const { masks, files } = await decide(ring, { forced: [{ pattern, endpoint }] });
    expect(masks.filter(({ cause }) => cause === 'forced')).toMatchObject([{ pattern, endpoint, channel, shift }]);
    const [was, is] = [ring.read('patterns.stil'), readFileSync(files.patterns, 'utf8')];
    expect([...is].filter((character, at) => character !== was[at])).toEqual(['X']);
  });

  test("the project's mask list traces each cell, and names nothing when redacted", async () => {
    const file = fresh('.launchsafe');
    const id = storeRun(file, ring);
    const report = async (format, redact) => {
      const out = fresh('report');
      await usingProject(file, (project) => writeReport(project, id, { format, redact }, out));
      return readFileSync(out, 'utf8');
    };
    const [{ endpoint, channel, shift, hides }] = maskedCells(ring);
    expect(await report('masks', false)).toContain(`${endpoint},risky,${channel},${shift},${hides}`);
    const html = await report('html', false);
    expect(html).toContain(`3 cells: ${hides.replaceAll(' ', ', ')}`);
    expect(html).toContain('2 channels, 8 shifts for a load');
    expect(await report('json', true)).not.toMatch(/test_co|test_pad/);
  });

  test('--peak-wsa lowers the peak', async () => {
    const options = { compression: 'ring:4', settings: { alpha: 1 } };
    const { after } = (await run('generate', CIRCUIT, options)).summary;
    const peakWsa = Math.floor(0.83 * after.peakWsa);
    const calmed = (await run('generate', CIRCUIT, { ...options, peakWsa })).summary.after;
    expect(calmed.peakWsa).toBeLessThanOrEqual(peakWsa);
    expect(calmed.safelyDetectedFaults).toBeGreaterThan(0.98 * after.safelyDetectedFaults);
  });

  test('a peak that is out of reach costs no coverage', async () => {
    const options = { compression: 'broadcast:4', settings: { alpha: 1, effort: 'fast' } };
    const { after } = (await run('generate', CIRCUIT, options)).summary;
    const calmed = (await run('generate', CIRCUIT, { ...options, peakWsa: 1 })).summary.after;
    expect(calmed.peakWsa).toBeGreaterThan(1);
    expect(calmed.peakWsa).toBeLessThan(after.peakWsa);
    expect(calmed.safelyDetectedFaults).toBeGreaterThanOrEqual(after.safelyDetectedFaults);
  });
});
