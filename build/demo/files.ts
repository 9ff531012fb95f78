import { gzipSync } from 'fflate';
import { compileDesign } from '../../core/design/compile.ts';
import { linkNetlist } from '../../core/design/link.ts';
import type { Notify } from '../../core/diagnostics/diagnostic.ts';
import { readLiberty } from '../../core/formats/liberty/reader.ts';
import { textSource } from '../../core/formats/text/source.ts';
import { readVerilog } from '../../core/formats/verilog/reader.ts';
import { writeStil } from '../../core/patterns/stil/write.ts';
import { sdfText } from './delays.ts';
import { buildFilter } from './filter.ts';
import { defText, layOut } from './layout.ts';
import { libertyText } from './library.ts';
import { makeScanTest } from './patterns.ts';

const COMMENT = 'The Launchsafe demo, made by "npm run demo".';

const refuseNotice: Notify = ({ message }) => {
  throw new Error(`The demo must read without a warning: ${message}`);
};

export function compileTexts(verilog: string, liberty: string) {
  const netlist = readVerilog(textSource('demo.v', verilog), refuseNotice);
  return compileDesign(linkNetlist(netlist, [readLiberty(textSource('demo.lib', liberty))], refuseNotice));
}

/** The content of each demo file: the same bytes on every machine. */
export function makeDemoFiles(): Record<string, string | Uint8Array> {
  const module = buildFilter();
  const { die, chains } = layOut(module, readVerilog(textSource('demo.v', module.verilog(COMMENT)), refuseNotice));
  const liberty = libertyText(COMMENT);
  const design = compileTexts(module.verilog(COMMENT), liberty);
  let stil = '';
  writeStil(makeScanTest(module, chains, design), (text) => (stil += text));
  return {
    'demo.v': module.verilog(COMMENT),
    'demo.lib': liberty,
    // Not Node's zlib, whose bytes depend on its version and on the processor.
    'demo.sdf.gz': gzipSync(Buffer.from(sdfText(module, die, COMMENT)), { level: 9, mtime: 0 }),
    'demo.def': defText(module, die, COMMENT),
    'demo.stil': stil,
  };
}
