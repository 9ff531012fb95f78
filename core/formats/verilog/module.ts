import { counted } from '../../diagnostics/diagnostic.ts';
import { form } from '../text/scanner.ts';
import { VerilogCode } from './codes.ts';
import { ExpressionReader, fitBits } from './expression.ts';
import { InstanceReader } from './instances.ts';
import { renumber } from './joined-nets.ts';
import type { VerilogLexer } from './lexer.ts';
import { emptyNetlist, ONE_NET, type Port, ZERO_NET } from './netlist.ts';
import { type BitBudget, NetTable, type Range, type Signal, widthOf } from './nets.ts';
import { Parameters } from './parameters.ts';
import type { Module } from './parsed-module.ts';
import { REFUSED_WORDS, refuseNonStructural } from './refusals.ts';

type Direction = Port['direction'];

const DIRECTIONS: Direction[] = ['input', 'output', 'inout'];
const NET_TYPES = new Set(['wire', 'tri', 'uwire', 'logic', 'supply0', 'supply1']);
const ITEM_KEYWORDS = new Set([
  ...'specify module assign parameter localparam specparam defparam'.split(' '),
  ...DIRECTIONS,
  ...NET_TYPES,
]);
const NET_MODIFIERS = ['signed', 'scalared', 'vectored'];

/** After `wire`: one plain name, up to its semicolon. */
const USUAL_WIRE = form`[\x20\t]+(?!(?:${[...NET_MODIFIERS, ...REFUSED_WORDS].join('|')}) ;)([A-Za-z_][\w$]*) (?=;)`;

interface Declaration {
  direction: Direction | undefined;
  type: string | undefined;
  range: Range | undefined;
}

/** Reads one module, from its name up to its `endmodule`. */
export class ModuleReader {
  readonly module: Module;
  private readonly lexer: VerilogLexer;
  private readonly nets: NetTable;
  private readonly expressions: ExpressionReader;
  private readonly parameters: Parameters;
  private readonly instances: InstanceReader;
  /** The signals that the header names, with their directions once they are declared. */
  private readonly ports = new Map<string, { direction: Direction; signal: Signal } | undefined>();
  /** The signals behind each port: several for a port like `.p({a, b})`. */
  private readonly header = new Map<string, string[]>();

  constructor(lexer: VerilogLexer, budget: BitBudget) {
    const { file, line } = lexer;
    this.lexer = lexer;
    this.nets = new NetTable(lexer, budget);
    this.parameters = new Parameters(lexer);
    this.expressions = new ExpressionReader(lexer, this.nets, budget, this.parameters);
    this.module = {
      netlist: emptyNetlist(file, ''),
      at: { file, line },
      ports: new Map(),
      wide: new Map(),
      primitives: new Set(),
      parameters: this.parameters.byName,
      overrides: new Map(),
      hasBody: false,
    };
    this.instances = new InstanceReader(lexer, this.module, this.nets, this.expressions, this.parameters);
  }

  read(): Module {
    const { lexer, module } = this;
    module.netlist.module = lexer.name('a module name');
    if (lexer.accept('#')) {
      lexer.expect('(');
      if (!lexer.is(')')) this.parameters.declare(false);
      lexer.expect(')');
    }
    if (lexer.accept('(')) this.portList();
    lexer.expect(';');
    while (!lexer.is('endmodule')) this.item();
    this.finish();
    return module;
  }

  private portList(): void {
    const { lexer } = this;
    if (lexer.accept(')')) return;
    let declaration: Declaration | undefined;
    do {
      if (this.atDirection()) declaration = this.declarationHead();
      const { line } = lexer;
      const isRenamed = lexer.accept('.');
      const name = this.plainPortName();
      const signals = isRenamed ? this.renamedSignals() : [name];
      if (this.header.has(name)) this.badPort(`port ${name} is listed twice`, line);
      this.header.set(name, signals);
      for (const signal of signals) {
        if (this.ports.has(signal)) this.badPort(`port ${signal} is listed twice`, line);
        this.ports.set(signal, undefined);
      }
      if (declaration) this.declareSignal(name, declaration, line);
    } while (lexer.accept(','));
    lexer.expect(')');
  }

  private plainPortName(): string {
    const { lexer } = this;
    const name = lexer.is('{') ? undefined : lexer.name('a port name');
    if (name !== undefined && !lexer.is('[')) return name;
    const message = 'selects and unnamed concatenations in the port list are not supported';
    return lexer.refuse(VerilogCode.unsupported, message, 'List the ports by plain names.');
  }

  private renamedSignals(): string[] {
    const { lexer } = this;
    lexer.expect('(');
    const isJoined = lexer.accept('{');
    const signals = [this.plainPortName()];
    while (isJoined && lexer.accept(',')) signals.push(this.plainPortName());
    if (isJoined) lexer.expect('}');
    lexer.expect(')');
    return signals;
  }

  private item(): void {
    const { lexer } = this;
    refuseNonStructural(lexer);
    if (lexer.kind === 'word' && !ITEM_KEYWORDS.has(lexer.text)) {
      this.instances.read();
      return lexer.expect(';');
    }
    if (lexer.accept('specify')) return this.skipSpecify();
    if (lexer.is('module')) lexer.reject('"endmodule"');
    if (lexer.accept('assign')) this.assignments();
    else if (this.atDirection() || this.atNetType()) this.declarations();
    else if (lexer.accept('parameter')) this.parameters.declare(false);
    else if (lexer.accept('localparam') || lexer.accept('specparam')) this.parameters.declare(true);
    else if (lexer.accept('defparam')) this.instances.defparams();
    else if (!lexer.is(';')) this.instances.read();
    lexer.expect(';');
  }

  private skipSpecify(): void {
    const { lexer } = this;
    while (!lexer.accept('endspecify')) {
      if (lexer.is('endmodule')) lexer.reject('"endspecify"');
      lexer.advance();
    }
  }

  private atDirection(): Direction | undefined {
    return DIRECTIONS.find((direction) => this.lexer.is(direction));
  }

  private atNetType(): boolean {
    return this.lexer.kind === 'word' && NET_TYPES.has(this.lexer.text);
  }

  private declarationHead(): Declaration {
    const { lexer } = this;
    const direction = this.atDirection();
    if (direction) lexer.advance();
    const type = this.atNetType() ? lexer.name('a net type') : undefined;
    while (NET_MODIFIERS.some((modifier) => lexer.is(modifier))) lexer.advance();
    const range = this.expressions.range();
    this.parameters.overrides();
    refuseNonStructural(lexer);
    return { direction, type, range };
  }

  private declarations(): void {
    const { lexer } = this;
    const usual = lexer.is('wire') ? lexer.match(USUAL_WIRE) : null;
    if (usual) {
      this.nets.define(usual[1], undefined, lexer.line);
      return lexer.advance();
    }
    const declaration = this.declarationHead();
    do {
      const { line } = lexer;
      const name = lexer.name('a net name');
      if (lexer.is('[')) lexer.refuse(VerilogCode.unsupported, 'net arrays are not supported', 'Use plain buses.');
      this.declareSignal(name, declaration, line);
      if (lexer.accept('=')) this.assignTo(this.bitsOf(name, line), line);
    } while (lexer.accept(','));
  }

  private declareSignal(name: string, { direction, type, range }: Declaration, line: number): void {
    const signal = this.nets.define(name, range, line);
    if (direction) {
      if (!this.ports.has(name)) this.badPort(`${direction} ${name} is not in the module's port list`, line);
      if (this.ports.get(name)) this.badPort(`port ${name} is given a direction twice`, line);
      this.ports.set(name, { direction, signal });
    }
    if (type === 'supply0' || type === 'supply1') {
      for (const bit of this.bitsOf(name, line)) this.nets.assign(bit, type === 'supply0' ? ZERO_NET : ONE_NET, line);
    }
  }

  private bitsOf(name: string, line: number): number[] {
    const bits: number[] = [];
    this.nets.select(name, undefined, line, bits);
    return bits;
  }

  private assignments(): void {
    const { lexer } = this;
    this.parameters.overrides();
    do {
      refuseNonStructural(lexer);
      const { line } = lexer;
      const targets = this.expressions.read();
      lexer.expect('=');
      this.assignTo(targets, line);
    } while (lexer.accept(','));
  }

  private assignTo(targets: number[], line: number): void {
    const { lexer } = this;
    const given = this.expressions.read();
    if (!lexer.is(',') && !lexer.is(';')) lexer.reject('";"');
    const values = fitBits(given, targets.length);
    if (!values) {
      const message = `this assigns ${counted(given.length, 'bit')} to ${counted(targets.length, 'bit')}`;
      return lexer.fail(VerilogCode.width, message, 'Make both sides equally wide.', line);
    }
    targets.forEach((target, bit) => this.nets.assign(target, values[bit], line));
    this.module.hasBody = true;
  }

  private finish(): void {
    const { module } = this;
    const { netlist } = module;
    const { netNames, netOf } = this.nets.merge();
    netlist.netNames = netNames;
    for (const nets of [netlist.pinNets, ...module.wide.values()]) renumber(nets, netOf);
    const bitNames = new Set<string>();
    for (const [portName, signals] of this.header) {
      const bits: number[] = [];
      for (const signal of signals) {
        const port = this.ports.get(signal) ?? this.badPort(`port ${signal} has no direction`, module.at.line);
        const { firstNet, range, line } = port.signal;
        for (let bit = firstNet; bit < firstNet + widthOf(range); bit++) {
          const name = this.nets.names[bit];
          if (bitNames.has(name)) this.badPort(`${name} names both an escaped port and a bit of a bus port`, line);
          bitNames.add(name);
          bits.push(netlist.ports.push({ name, direction: port.direction, net: netOf[bit], line }) - 1);
        }
      }
      module.ports.set(portName, bits);
    }
    module.unknownAt = this.expressions.unknownAt;
  }

  private badPort(message: string, line: number): never {
    const remedy = 'List each port once, and declare it once as input, output or inout.';
    return this.lexer.fail(VerilogCode.badPort, message, remedy, line);
  }
}
