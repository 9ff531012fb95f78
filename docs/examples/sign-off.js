// npx node sign-off.js node_modules/launchsafe/resources/demo/demo signed
import path from 'node:path';
import { LaunchsafeError, report, signoff } from 'launchsafe';

const [design, out] = process.argv.slice(2);
const project = path.join(out, 'chip.launchsafe');

try {
  const { verdict, before, after, notices } = await signoff({
    netlist: `${design}.v`,
    liberty: `${design}.lib`,
    sdf: `${design}.sdf.gz`,
    def: `${design}.def`,
    patterns: `${design}.stil`,
    effort: 'fast',
    out,
    project,
    signal: AbortSignal.timeout(600_000),
    onProgress: ({ stage, fraction }) => fraction === 0 && console.error(stage),
  });
  for (const { code, message } of notices) console.error(`LS${code}: ${message}`);
  console.log(`${verdict}: ${before.riskyEndpoints} risky endpoints, ${after.riskyEndpoints} left to mask`);
  await report({ project, format: 'html', out: path.join(out, 'report.html') });
} catch (error) {
  if (!(error instanceof LaunchsafeError)) throw error;
  console.error(error.message);
  process.exitCode = 2;
}
