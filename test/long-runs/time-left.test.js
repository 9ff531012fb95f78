import { expect, test } from 'vitest';
import { ProgressLine } from '../../core/cli/progress.ts';
import { DONE_AGAIN_IN, Forecast } from '../../core/flow/long-runs/forecast.ts';
import { durationText } from '../../core/flow/long-runs/wording.ts';
import { designRunner } from '../support/run-design.js';
import { tinyDesign } from '../support/tiny-design.js';

const { run } = designRunner();

/** A forecast on a clock that each call sets. */
function forecaster(options) {
  let now = 0;
  const forecast = new Forecast({ ...options, clock: () => now });
  return (time, ...progress) => {
    now = time;
    return forecast.at(...progress);
  };
}

test("a stage's time follows its own rate, without what was replayed or waited for", () => {
  const at = forecaster();
  expect(at(0, 'A', 0)).toEqual({});
  expect(at(1, 'A', 0.2)).toEqual({});
  expect(at(10, 'A', 0.25)).toEqual({ stageLeft: 30, runLeft: 30, atLeast: true });
  expect(at(11, 'A', 0)).toEqual({});
  expect(at(14, 'A', 0.5, 'replayed')).toEqual({});
  expect(at(500, 'A', 0.5, 'unknown')).toEqual({});
  expect(at(510, 'A', 0.75).stageLeft).toBe(10);
});

test('a first sign-off counts on its verification costing what the input did', async () => {
  const at = forecaster({ verifies: true });
  at(0, 'Reading the patterns', 0);
  at(20, 'Judging the patterns', 0);
  expect(at(30, 'Judging the patterns', 0.25)).toEqual({ stageLeft: 30, runLeft: 30 + 20 + 40, atLeast: true });
  expect(at(60, 'Rescuing', 0).runLeft).toBe(60);
  expect(at(90, 'Verifying the export', 0)).toEqual({});
  const { timeline } = (await run('signoff', tinyDesign())).execution;
  expect(timeline.map(([stage]) => stage)).toEqual(expect.arrayContaining(Object.entries(DONE_AGAIN_IN).flat()));
});

test("an earlier run's timeline is scaled to this run's pace, which a replay does not set", () => {
  const earlier = Object.entries({ A: 40, B: 10, skipped: 20, C: 30 });
  const at = forecaster({ earlier });
  expect(at(0, 'A', 0)).toEqual({ runLeft: 100 });
  expect(at(90, 'B', 0)).toEqual({ runLeft: 2 * 60 });
  expect(at(110, 'C', 0)).toEqual({ runLeft: 2 * 30 });
  expect(at(210, 'C', 0.5).runLeft).toBe(100);
  const resumed = forecaster({ earlier });
  resumed(0, 'A', 1, 'replayed');
  expect(resumed(1, 'B', 0)).toEqual({ runLeft: 60 });
});

test('durations are rounded', () => {
  expect([0.2, 59.4, 59.6, 3590, 4000].map(durationText)).toEqual(['1 s', '59 s', '1 min', '1 h', '1 h 7 min']);
});

test('a terminal gets one line that fits, and a log an estimate now and then', () => {
  const progress = { stage: 'Judging', fraction: 0.5, stageLeft: 120, runLeft: 3600 };
  const written = (stream) => {
    let [now, text] = [0, ''];
    const line = new ProgressLine({ ...stream, write: (more) => (text += more) }, () => now);
    for (now of [0, 10_000, 31_000, 40_000]) line.show(progress);
    line.clear();
    return text;
  };
  const whole = 'Judging 50% (2 min left in this stage, about 1 h left in the run)';
  expect(written({ isTTY: false })).toBe(`Judging\n  ${whole}\n`);
  expect(written({ isTTY: true, columns: 80 })).toBe(`\r\x1b[K${whole}\r\x1b[K`);
  expect(written({ isTTY: true, columns: 12 })).toBe('\r\x1b[KJudging 50%\r\x1b[K');
});
