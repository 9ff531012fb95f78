import fs from 'node:fs';
import path from 'node:path';
import ts from 'typescript';
import { ENTRY_POINTS, packageRoot } from '../../core/platform/paths.ts';
import type { Output } from './outputs.ts';

/** The library's types, from its entry point alone. */
export function declareLibrary(): Output[] {
  const source = fs.readFileSync(path.join(packageRoot, ENTRY_POINTS.library), 'utf8');
  const { outputText, diagnostics = [] } = ts.transpileDeclaration(source, { reportDiagnostics: true });
  const problems = diagnostics.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, ' '));
  if (/\bimport\b/.test(outputText.replace(/\/\*.*?\*\//gs, ''))) problems.push('an inner type is exposed');
  if (problems.length > 0) throw new Error(`${ENTRY_POINTS.library}: ${problems.join('; ')}`);
  return [{ name: 'library.d.ts', content: outputText }];
}
