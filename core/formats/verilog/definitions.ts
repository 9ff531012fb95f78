import { fail, InputError, listSome, type Location } from '../../diagnostics/diagnostic.ts';
import type { Source } from '../text/source.ts';
import { VerilogCode } from './codes.ts';
import { Compilation } from './directives.ts';
import { VerilogLexer } from './lexer.ts';
import { ModuleReader } from './module.ts';
import type { Module } from './parsed-module.ts';
import { BitBudget } from './nets.ts';
import { refuseNonStructural } from './refusals.ts';

const NOT_STRUCTURAL = new Set<number>([
  VerilogCode.behavioural,
  VerilogCode.primitive,
  VerilogCode.unsupported,
  VerilogCode.parameter,
]);

/** All that the netlist files define. */
export class Definitions {
  readonly modules = new Map<string, Module>();
  /** For library cells that have a stub or a simulation model: its ports, in order. */
  readonly portOrders = new Map<string, string[]>();
  /** Modules that are not structural: an error only if the design uses them. */
  readonly refusals = new Map<string, InputError>();
  /** The names in text that was passed over, any of which may be a module that it instantiates. */
  private readonly mentioned = new Set<string>();
  private readonly isLibraryCell: (name: string) => boolean;
  private end: Location = {};

  constructor(sources: Source[], isLibraryCell: (name: string) => boolean) {
    this.isLibraryCell = isLibraryCell;
    const compilation = new Compilation(sources);
    for (const source of sources) if (!compilation.timesRead.has(source)) this.readFile(source, compilation);
  }

  top(wanted: string | undefined): Module {
    const bodies = [...this.modules].filter(([, module]) => module.hasBody);
    const used = new Set(this.mentioned);
    for (const [, { netlist }] of bodies) new Set(netlist.instanceCells).forEach((cell) => used.add(cell));
    const roots = bodies.map(([name]) => name).filter((name) => !used.has(name));
    const refused = [...this.refusals].filter(([name, { diagnostic }]) => {
      return !used.has(name) && diagnostic.code !== VerilogCode.userPrimitive;
    });
    const candidates = [...roots, ...refused.map(([name]) => name)];
    if (wanted === undefined && candidates.length > 1) {
      const message = `several modules could be the top: ${listSome(candidates)}`;
      const at = this.modules.get(candidates[1])?.at ?? this.refusals.get(candidates[1])?.diagnostic;
      fail(VerilogCode.severalTops, message, 'Name the design with --top.', at);
    }
    // Without a root the modules form a loop, which flattening reports.
    const name = wanted ?? candidates.at(0) ?? this.refusals.keys().next().value ?? bodies.at(0)?.[0] ?? '';
    const refusal = this.refusals.get(name);
    if (refusal) throw refusal;
    const module = this.modules.get(name);
    if (module?.hasBody) return module;
    if (wanted !== undefined && candidates.length > 0) {
      const message = `the netlist has no module ${wanted} with instances or assignments`;
      fail(VerilogCode.noTop, message, `Give --top one of ${listSome(candidates)}.`, this.end);
    }
    const message = 'the file ends early or holds only cell stubs: no module has instances or assignments';
    return fail(VerilogCode.noTop, message, 'Give the whole gate-level netlist of the design.', this.end);
  }

  private readFile(source: Source, compilation: Compilation): void {
    using lexer = new VerilogLexer(source, compilation);
    const budget = new BitBudget(lexer);
    for (lexer.advance(); lexer.kind !== 'end'; lexer.advance()) {
      // SystemVerilog may repeat the name after "endmodule".
      if (lexer.accept(':')) lexer.name('the module name');
      if (lexer.text === '') break;
      const isPrimitive = lexer.is('primitive');
      if (!isPrimitive && !lexer.is('macromodule') && !lexer.is('module')) {
        refuseNonStructural(lexer);
        lexer.reject('"module"');
      }
      lexer.insideModule = true;
      lexer.advance();
      if (!lexer.isName()) lexer.reject('a module name');
      const { text: name } = lexer;
      if (this.isLibraryCell(name)) this.portOrder(lexer, name, isPrimitive ? 'endprimitive' : 'endmodule');
      else if (isPrimitive) this.primitive(lexer, name);
      else this.module(lexer, budget, name);
      lexer.insideModule = lexer.skipping = false;
    }
    this.end = { file: lexer.file, line: lexer.line };
  }

  private module(lexer: VerilogLexer, budget: BitBudget, name: string): void {
    const reader = new ModuleReader(lexer, budget);
    try {
      this.add(name, reader.read());
    } catch (error) {
      if (!(error instanceof InputError && NOT_STRUCTURAL.has(error.diagnostic.code))) throw error;
      for (const cell of reader.module.netlist.instanceCells) this.mentioned.add(cell);
      this.refusals.set(name, error);
      this.skipTo(lexer, 'endmodule', name);
    }
  }

  /** A body replaces a stub, and blocks may each carry the same copy of a module. */
  private add(name: string, module: Module): void {
    const earlier = this.modules.get(name);
    if (!earlier || (module.hasBody && !earlier.hasBody)) this.modules.set(name, module);
    else if (module.hasBody && structureOf(module) !== structureOf(earlier)) {
      const message = `module ${name} is already defined, differently, at ${earlier.at.file}:${earlier.at.line}`;
      fail(VerilogCode.duplicateModule, message, 'Give each module its own name.', module.at);
    }
  }

  private primitive(lexer: VerilogLexer, name: string): void {
    const message = `user-defined primitives are not supported, and the design uses ${name}`;
    const remedy = 'Give the Liberty file of the cells that are built from it.';
    const { file, line } = lexer;
    const diagnostic = { code: VerilogCode.userPrimitive, severity: 'error', message, remedy, file, line } as const;
    this.refusals.set(name, new InputError(diagnostic));
    this.skipTo(lexer, 'endprimitive', name);
  }

  /** Each port is the last name before a comma or the closing bracket. */
  private portOrder(lexer: VerilogLexer, name: string, end: string): void {
    lexer.skipping = true;
    let ports: string[] = [];
    let [depth, last] = [0, ''];
    for (lexer.advance(); !lexer.is(';') && !lexer.is(end); lexer.advance()) {
      if (depth === 0) ports = [];
      if (depth === 1 && (lexer.is(',') || lexer.is(')')) && last !== '') ports.push(last);
      if (lexer.is('(') || lexer.is('[')) depth++;
      else if (lexer.is(')') || lexer.is(']')) depth--;
      else if (depth === 1 && lexer.isName()) last = lexer.text;
    }
    if (!this.portOrders.has(name)) this.portOrders.set(name, ports);
    this.skipTo(lexer, end, name);
  }

  private skipTo(lexer: VerilogLexer, end: string, own: string): void {
    lexer.skipping = true;
    for (; !lexer.is(end); lexer.advance()) {
      if (lexer.is('module')) lexer.reject(`"${end}"`);
      if (lexer.isName() && lexer.text !== own) this.mentioned.add(lexer.text);
    }
  }
}

function structureOf({ netlist, ports, wide }: Module): string {
  const { instanceNames, instanceCells, firstPin, pinNames, pinNets } = netlist;
  return JSON.stringify([[...ports], [...wide], instanceNames, instanceCells, firstPin, pinNames, pinNets]);
}
