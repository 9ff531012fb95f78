// Never run: library.test.js checks that the declarations refuse each of these.
import { check, signoff } from 'launchsafe';

const design = { netlist: 'chip.v', out: 'out' };

// @ts-expect-error The patterns are missing.
await check(design);
// @ts-expect-error There is no such effort.
await signoff({ ...design, patterns: 'chip.stil', effort: 'some' });
// @ts-expect-error A check has no export.
console.log((await check({ ...design, patterns: 'chip.stil' })).after);
