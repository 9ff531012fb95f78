import path from 'node:path';
import { finalFigures } from '../../../core/flow/summary.ts';
import type { Benchmark } from '../benchmark.ts';
import { disagreements, runLaunchsafe, runReferee } from '../programs.ts';
import { REFERENCE_CASES, referenceCase } from '../reference.ts';

const yesOrNo = (holds: boolean) => (holds ? 'yes' : '**no**');

export const signoff: Benchmark = {
  title: 'Signoff of the reference sets, judged by the referee',
  run({ data, referee, scratch }) {
    const problems: string[] = [];
    const rows = Object.entries(REFERENCE_CASES).map(([name, reference]) => {
      const { args, patterns } = referenceCase(data, reference);
      const out = path.join(scratch, name);
      const { summary, seconds } = runLaunchsafe('signoff', [...args, '--patterns', patterns], out);
      const exported = path.join(out, 'patterns.stil');
      const { judgement } = runReferee(referee, [...args, '--patterns', exported, '--original', patterns]);
      const differences = disagreements(summary, judgement);
      const found = judgement.safe ? differences : ['the referee does not call the export safe', ...differences];
      problems.push(...found.map((problem) => `${name}: ${problem}`));
      const { repair } = summary;
      const before = summary.before ?? finalFigures(summary);
      return {
        case: name,
        patterns: `${before.patterns} → ${judgement.patterns}`,
        'risky before': before.riskyEndpoints,
        'risky left': judgement.riskyEndpoints,
        'rescued by lower activity': repair?.calmed ?? 'missing',
        'rescued by desensitizing': repair?.desensitized ?? 'missing',
        'lost faults': judgement.lostFaults ?? 'missing',
        'mean clock WSA': `${before.meanClockWsa.toFixed(2)} → ${judgement.meanClockWsa.toFixed(2)}`,
        seconds: seconds.toFixed(1),
        safe: yesOrNo(judgement.safe),
        agrees: yesOrNo(differences.length === 0),
      };
    });
    return { rows, problems };
  },
};
