export interface Location {
  file?: string;
  line?: number;
}

/**
 * A numbered message. Each area keeps its numbers in its own `codes.ts`: 1xx files and usage, 2xx Verilog,
 * 3xx Liberty, 4xx SDF, 5xx DEF, 6xx STIL, 7xx design, 8xx patterns and flow, 9xx project and service.
 */
export interface Diagnostic extends Location {
  code: number;
  severity: 'error' | 'warning' | 'note';
  message: string;
  remedy?: string;
}

export type Notify = (diagnostic: Diagnostic) => void;

/** A fault in what the user gave us, as opposed to a bug of ours. */
export class InputError extends Error {
  readonly diagnostic: Diagnostic;

  constructor(diagnostic: Diagnostic) {
    super(formatDiagnostic(diagnostic));
    this.name = 'InputError';
    this.diagnostic = diagnostic;
  }
}

export function fail(code: number, message: string, remedy: string, at: Location = {}): never {
  throw new InputError({ code, severity: 'error', message, remedy, file: at.file, line: at.line });
}

export function warning(code: number, message: string, remedy: string, at: Location = {}): Diagnostic {
  return { code, severity: 'warning', message, remedy, file: at.file, line: at.line };
}

export function formatDiagnostic({ code, severity, message, remedy, file, line }: Diagnostic): string {
  const place = file === undefined ? '' : `${file}${line === undefined ? '' : `:${line}`}: `;
  return printable(`${place}${severity} LS${code}: ${message}${remedy ? `\n  ${remedy}` : ''}`);
}

/** Messages quote users' files, whose control characters must not drive the terminal. */
export const printable = (text: string) => text.replace(/[^\P{Cc}\n]/gu, '\ufffd');

/** "a, b, c and 7 more", for messages about many things. */
export function listSome(names: readonly string[], most = 3): string {
  const shown = names.slice(0, most).join(', ');
  return names.length > most ? `${shown} and ${names.length - most} more` : shown;
}

/** "1,200". Not `toLocaleString`, whose first use takes longer than judging a small design. */
export const grouped = (value: number | string) =>
  String(value).replace(/\d+/, (whole) => whole.replace(/\B(?=(?:\d{3})+$)/g, ','));

/** "1 cell", "1,200 cells". */
export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${grouped(count)} ${count === 1 ? noun : plural}`;
}
